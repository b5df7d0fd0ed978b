"""One module for each subcommand, which holds the function or group of that name."""
