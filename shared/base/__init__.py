"""Text, errors, outbound HTTP, safe XML and the database's locks. It knows nothing of libraries."""
