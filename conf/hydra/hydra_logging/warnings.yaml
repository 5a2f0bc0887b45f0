# Only warnings, unless hydra.verbose asks for more. No log file is written.
version: 1
handlers:
  console: {class: logging.StreamHandler, stream: "ext://sys.stderr"}
root: {level: WARNING, handlers: [console]}
disable_existing_loggers: false
