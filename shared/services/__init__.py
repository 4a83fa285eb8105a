"""What every system offers."""
