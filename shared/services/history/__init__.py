"""The change log as pages and as a feed."""
