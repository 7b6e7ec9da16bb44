"""Guided lessons: files of steps, each a page's address with a question and its answer."""
