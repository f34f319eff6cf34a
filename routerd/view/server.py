"""The web server of a lab's page.

Any program on the machine can reach a port on loopback, and so can any site in the user's
browser. So every request, whatever its path or kind, must pass three checks:

1. Its Host is this very port on loopback, which a name that was rebound to loopback is not.
2. Its Origin, if it has one, is the page's own.
3. It bears the token.
"""

import asyncio
import logging
import socket
import traceback
from hmac import compare_digest

from aiohttp import web
from aiohttp.typedefs import Handler
from msgspec import DecodeError, Struct, json

from routerd.errors import InputError
from routerd.live.messages import Do, GetScenario, Pause, Resume, Step, TakeGlance
from routerd.view.feed import Feed

_LOOK_EVERY = 0.25  # seconds
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "connect-src 'self'; form-action 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class _Looking(Struct, frozen=True, forbid_unknown_fields=True):
    """What a page shows, and the last news that it had."""

    witness: int | None = None
    call: str | None = None
    turn: int = 0
    line: int = 0


_LOOKING = json.Decoder(_Looking)
_ACTIONS = json.Decoder(Do | Pause | Resume | Step | GetScenario)


class Site:
    """The page, its news and its actions."""

    def __init__(self, listener: socket.socket, token: str, page: str, feed: Feed) -> None:
        address, port = listener.getsockname()
        self._hosts = (f"{address}:{port}", f"localhost:{port}")
        self._listener = listener
        self._token = token.encode()
        self._page = page
        self._feed = feed

    async def serve(self) -> None:
        """Serve until the lab is gone."""
        app = web.Application(middlewares=[self._guard])
        app.router.add_get("/", self._on_page)
        app.router.add_post("/news", self._on_news)
        app.router.add_post("/act", self._on_action)
        logging.getLogger("aiohttp").setLevel(logging.CRITICAL)  # strangers must not fill a log
        runner = web.AppRunner(app, access_log=None)
        await runner.setup()
        await web.SockSite(runner, self._listener).start()
        while self._feed.is_lab_up():
            await asyncio.sleep(_LOOK_EVERY)

    @web.middleware
    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            if cause := self._refusal(request):
                response: web.StreamResponse = web.Response(status=403, text=cause)
            else:
                response = await handler(request)
        except (DecodeError, UnicodeDecodeError) as error:
            response = web.Response(status=400, text=f"This request is not the page's: {error}")
        except InputError as error:  # the request was sound, so it is not an error of HTTP
            response = _as_json({"refusal": str(error)})
        except (web.HTTPException, ConnectionError):
            raise
        except Exception:
            traceback.print_exc()
            raise
        response.headers.update(_HEADERS)
        return response

    def _refusal(self, request: web.Request) -> str | None:
        host = request.headers.get("Host")
        if host not in self._hosts:
            return f"This page is served only as {self._hosts[0]}."
        if any(origin != f"http://{host}" for origin in request.headers.getall("Origin", ())):
            return "Only the lab's own page may ask this."
        token = request.query.get("token", "").encode(errors="replace")
        if not compare_digest(token, self._token):
            return "The token is missing or wrong. Open the address that routerd view prints."
        return None

    async def _on_page(self, _: web.Request) -> web.Response:
        return web.Response(text=self._page, content_type="text/html")

    async def _on_news(self, request: web.Request) -> web.Response:
        looking = _LOOKING.decode(await request.read())
        glance = TakeGlance(looking.witness, looking.call)
        return _as_json({"value": await self._feed.news(glance, looking.turn, looking.line)})

    async def _on_action(self, request: web.Request) -> web.Response:
        return _as_json({"value": await self._feed.act(_ACTIONS.decode(await request.read()))})


def _as_json(value: object) -> web.Response:
    return web.Response(body=json.encode(value), content_type="application/json")
