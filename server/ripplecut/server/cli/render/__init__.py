"""Results, certificates and transcripts as words and pictures. Nothing here reads input or a network."""
