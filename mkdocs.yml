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
      - Tutorial: guide/tutorial.md
      - Importing a model: guide/import.md
      - Your own sea states: guide/metocean.md
      - Wind: guide/wind.md
      - Marine growth: guide/growth.md
      - Strength and buckling: guide/strength.md
      - Gradients and sizing: guide/sizing.md
      - Checking by simulation: guide/validation.md
      - Floating hulls: guide/floating.md
      - Shell models: guide/shell.md
      - Another program's forces: guide/joint.md
      - Reports: guide/reports.md
  - Reference:
      - Terms, axes and names: reference/terms.md
      - Commands: reference/commands.md
      - The case file: reference/case-file.md
      - Turbines and hub loads: reference/turbines.md
      - Metocean files: reference/metocean-files.md
      - Imported models: reference/imported-models.md
      - The joint file: reference/joint-file.md
      - Shell geometry: reference/shell-geometry.md
      - Python: reference/python.md
      - Performance: reference/performance.md
  - Theory:
      - The model: theory/model.md
      - Wind loads: theory/wind.md
      - Tubular joints: theory/tubular-joints.md
      - Hapel's method: theory/hapel.md
      - The growth study: theory/growth.md
      - Strength and buckling: theory/strength.md
      - Sizing: theory/sizing.md
      - Floating hulls: theory/floating.md
      - Shell models: theory/shell.md
      - Validation: theory/validation.md
      - Verification: theory/verification.md
  - For developers:
      - Architecture: architecture.md
