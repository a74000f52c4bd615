"""cnotopt inside other toolchains."""
