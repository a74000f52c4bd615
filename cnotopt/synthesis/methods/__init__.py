"""One file a method, each with `run(task)`. They are registered in `cnotopt.synthesis.names`."""
