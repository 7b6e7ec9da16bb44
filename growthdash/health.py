"""`python -m growthdash.health PORT` exits 0 if the dashboard on this computer is ready."""

import base64
import http.client
import sys

from growthdash.runtime import settings


def is_ready(port: int, password: str) -> bool:
    """Whether `/healthz` answers 200. Like every route, it is behind the password."""
    login = base64.b64encode(f"health:{password}".encode()).decode()
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=10)
    try:
        connection.request("GET", "/healthz", headers={"Authorization": f"Basic {login}"})
        return connection.getresponse().status == 200
    except (OSError, http.client.HTTPException):
        return False
    finally:
        connection.close()


if __name__ == "__main__":
    sys.exit(not is_ready(int(sys.argv[1]), settings.password()))
