"""The application: its routes behind the request filter, and how a refusal is worded."""

from importlib.metadata import version

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from floatfuzz.core.errors import FloatfuzzError
from floatfuzz.report.text import printable
from floatfuzz.service import api, monitoring, pages
from floatfuzz.service.auth import Access
from floatfuzz.service.config import Site
from floatfuzz.service.middleware import RequestFilter
from floatfuzz.service.scheduler import Scheduler


def make_app(site: Site, scheduler: Scheduler, access: Access) -> FastAPI:
    description = "A change needs the header `Authorization: Bearer TOKEN`."
    app = FastAPI(
        title="floatfuzz",
        version=version("floatfuzz"),
        description=f"{description} On this server, so does reading." if access.private else description,
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.site, app.state.scheduler, app.state.access = site, scheduler, access
    for router in (api.router, monitoring.router, pages.router):
        app.include_router(router)
    packages = [("floatfuzz.report.html", "static"), ("floatfuzz.service", "static")]
    app.mount("/static", StaticFiles(packages=[*packages]))
    for kind in (HTTPException, RequestValidationError, FloatfuzzError):
        app.add_exception_handler(kind, _refuse)
    app.add_middleware(RequestFilter, access=access, refuse=_refuse)
    return app


def _refuse(request: Request, error: Exception) -> Response:
    """A page for a browser, and JSON for a program."""
    if isinstance(error, HTTPException):
        code, detail, headers = error.status_code, error.detail, error.headers
    elif isinstance(error, RequestValidationError):
        code, detail, headers = 422, _first_problem(error), None
    else:
        code, detail, headers = 503, str(error), None
    if "text/html" in request.headers.get("accept", ""):
        return pages.render("refusal.html", code, headers, code=code, detail=detail)
    return JSONResponse({"detail": printable(detail)}, code, headers)


def _first_problem(error: RequestValidationError) -> str:
    problem = error.errors()[0]
    part, *key_path = problem["loc"]
    if problem["type"] == "extra_forbidden":
        return f"the {part} may not have {key_path[0]!r:.80}"
    if problem["type"] == "json_invalid" or (not key_path and problem["type"] != "value_error"):
        return "the body must be a JSON object, sent with `Content-Type: application/json`"
    message = problem["msg"].removeprefix("Value error, ")
    return f"{key_path[0] if key_path else part}: {message[0].lower()}{message[1:]}"
