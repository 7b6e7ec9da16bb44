"""Life histories built on one biphasic growth law."""
