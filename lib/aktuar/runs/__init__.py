"""A run's folder: its manifest, and what it keeps of the inputs."""
