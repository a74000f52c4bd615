"""What the commands share: options, exit codes, output and progress bars."""
