"""The read-only core of Skosmos's REST API, for the cataloguing plug-ins that were made for it."""
