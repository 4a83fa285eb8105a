"""Search through django-haystack, on FTS5 or Solr."""
