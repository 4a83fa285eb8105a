"""Lists of books: checking one against the catalogue, printing one, and downloading one."""
