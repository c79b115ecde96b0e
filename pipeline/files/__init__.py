"""Reading what people save, and writing result folders."""
