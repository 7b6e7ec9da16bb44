"""The manual's pages and pictures. They are plain HTML, which loads at once and prints well."""

from collections.abc import Sequence

from flask import Flask, Response, redirect, render_template_string, send_from_directory

from growthdash.pages._manual.glossary import glossary_sections
from growthdash.pages._manual.parts import CONTENTS
from growthdash.pages._manual.rendering import render
from growthdash.pages.page import Page
from growthdash.runtime import settings

_MISSING = "# No such page\n\nThe manual has no page of this name. Its contents list them all."
_FRAME = """<!DOCTYPE html>
<html lang="en" class="manual-root">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{{ article.title }} · growthdash</title>
<link rel="icon" href="{{ root }}assets/favicon.svg">
<link rel="stylesheet" href="{{ root }}assets/manual.css">
<script src="{{ root }}assets/manual.js"></script>
</head>
<body class="manual">
<header>
<a href="{{ root }}">growthdash</a>
<a href="{{ root }}manual/contents">Contents</a>
<a href="{{ root }}manual/reference/glossary">Glossary</a>
</header>
<nav aria-label="On this page">
{% for anchor, words in article.sections %}<a href="#{{ anchor }}">{{ words }}</a>{% endfor %}
</nav>
<main>{{ article.html | safe }}</main>
</body>
</html>"""


def add_manual(server: Flask, root: str, pages: Sequence[Page]) -> None:
    """Add `GET /manual`, with each page of `docs/` and each picture below it."""
    titles = {page.path[1:]: page.title for page in pages}
    files = {
        file.relative_to(settings._MANUAL).with_suffix("").as_posix(): file
        for file in settings._MANUAL.rglob("*.md")
    } | {CONTENTS: settings._MANUAL / "README.md"}
    server.add_url_rule("/manual", "manual", lambda: redirect(f"{root}manual/{CONTENTS}"))

    @server.get("/manual/pictures/<name>.webp")
    def send_picture(name: str) -> Response:
        folder = settings._MANUAL / "pictures"
        return send_from_directory(folder, f"{name}.webp", mimetype="image/webp")

    @server.get("/manual/<path:name>")
    def send_manual_page(name: str) -> tuple[str, int]:
        file = files.get(name.removesuffix(".md"))
        text = file.read_text(encoding="utf-8") if file else _MISSING
        if file and file.stem == "glossary":
            text += glossary_sections(titles)
        article = render(text, file.parent if file else settings._MANUAL)
        return render_template_string(_FRAME, article=article, root=root), 200 if file else 404
