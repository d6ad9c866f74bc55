"""What every case has: its header, the files that it extends, its overrides and its narrative."""
