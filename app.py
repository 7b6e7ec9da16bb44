"""The dashboard, for `python app.py` and `gunicorn app:server`."""

from growthdash.runtime._loading import loading

with loading():
    from growthdash.dashboard import create_app
    from growthdash.server import serve

# Worker processes import the main script again under this name, and need no app.
if __name__ != "__mp_main__":
    app = create_app()
    server = app.server

if __name__ == "__main__":
    serve(app)
