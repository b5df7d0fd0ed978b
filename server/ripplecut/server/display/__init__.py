"""Results and replays in words and pictures, for the terminal, the pages and notebooks alike."""
