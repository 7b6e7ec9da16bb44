"""One validated request in, one result out."""
