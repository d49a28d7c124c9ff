site_name: owt-screen
site_description: Fatigue screening of offshore wind support structures
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
extra_css: [site.css]
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Which method to use: index.md
  - Guide:
      - Tutorial: tutorial.md
      - Importing: import.md
      - Metocean files: metocean.md
      - Wind: wind.md
      - Marine growth: growth.md
      - Strength and buckling: strength.md
      - Gradients and sizing: sizing.md
      - Floating hulls: floating.md
      - Shell models: shell.md
      - Another program's forces: joint.md
      - Reports: reports.md
  - Reference:
      - Terms, axes and names: terms.md
      - Commands: commands.md
      - The case file: case-file.md
      - Python: python.md
      - Performance: performance.md
      - Architecture: architecture.md
  - Theory:
      - The model: theory.md
      - Tubular joints: tubular-joints.md
      - Hapel's method: hapel.md
      - Validation: validation.md
      - Verification: verification.md
