"""What has gone stale. Nothing is mended silently, because that is each library's policy."""
