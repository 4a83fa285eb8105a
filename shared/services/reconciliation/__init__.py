"""The Reconciliation Service API 0.2, over any matcher. Add `views.routes(YourMatcher())` to a system's URLs."""
