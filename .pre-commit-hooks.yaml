- id: routewise
  name: routewise
  description: Reports HTTP routes that will go wrong. It runs the version that the project has installed.
  entry: npx --no -- routewise check
  language: system
  files: \.[cm]?[jt]sx?$
  # One process reads the application once.
  require_serial: true
