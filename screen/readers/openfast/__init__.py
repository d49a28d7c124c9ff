"""OpenFAST's input files, from FAST 8 to OpenFAST 5: one module of OpenFAST a file, over one reader of their text."""
