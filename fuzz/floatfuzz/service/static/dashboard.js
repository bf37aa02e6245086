// Keeps the live parts of a page fresh, and sends its buttons' requests with the token.
"use strict";

const REFRESH_MS = 1000;
const dialog = document.querySelector("dialog");
const tokenForm = document.querySelector("#token");
let waitingForToken = null; // the button that was pressed
let lastRefresh = 0;

function show(element, text) {
  element.textContent = text;
  element.hidden = !text;
}

// The token is kept for this tab and this origin alone. A cookie would go to every port of the host.
function post(path, { token = sessionStorage.getItem("token"), fields } = {}) {
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  if (fields) headers["Content-Type"] = "application/json";
  return fetch(path, { method: "POST", headers, body: fields && JSON.stringify(fields) });
}

async function refresh() {
  const turn = ++lastRefresh;
  let problem = "";
  try {
    const response = await fetch(location.href, { headers: { Accept: "text/html" } });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (turn !== lastRefresh) return; // a later answer may have overtaken this one
    if (response.status === 401) return location.reload();
    if (!response.ok) problem = `The server answers with status ${response.status}, so this page may be out of date.`;
    for (const old of document.querySelectorAll("[data-live]")) {
      const fresh = page.getElementById(old.id);
      if (fresh && !fresh.isEqualNode(old)) old.replaceWith(fresh);
    }
  } catch {
    problem = "The server does not answer, so this page may be out of date.";
  }
  show(document.querySelector("#offline"), problem);
}

async function keepFresh() {
  if (!document.hidden) await refresh();
  setTimeout(keepFresh, REFRESH_MS);
}

function showBugReport(section, text) {
  show(section.querySelector("pre"), text);
  const download = section.querySelector("a");
  download.href = URL.createObjectURL(new Blob([text], { type: "text/markdown" }));
  download.hidden = false;
}

// A button in a form sends the form's fields, and its own value.
async function press(button) {
  const form = button.form;
  const bugReport = button.closest("#bug-report");
  const fields = form ? { ...Object.fromEntries(new FormData(form)), [button.name]: button.value } : undefined;
  let problem = "";
  document.body.classList.add("waiting");
  try {
    const response = await post(button.dataset.post, { fields });
    if (response.status === 401) {
      waitingForToken = button;
      return dialog.showModal();
    }
    if (!response.ok) problem = `Refused: ${(await response.json()).detail}.`;
    else if (bugReport) showBugReport(bugReport, await response.text());
    else form?.reset();
  } catch {
    problem = "The request did not reach the server.";
  } finally {
    document.body.classList.remove("waiting");
  }
  show((form ?? bugReport)?.querySelector(".alert") ?? document.querySelector("#refused"), problem);
  await refresh();
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-post]");
  if (button && event.detail < 2) press(button); // the second click of two would land on Cancel
});

tokenForm?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const token = tokenForm.querySelector("input").value.trim();
  const problem = tokenForm.querySelector(".alert");
  const response = /^[!-~]+$/.test(token) ? await post("/api/session", { token }).catch(() => null) : { status: 401 };
  if (!response?.ok) {
    return show(problem, response?.status === 401 ? "That is not the token." : "The server did not take the request.");
  }
  sessionStorage.setItem("token", token);
  if (!dialog) return location.reload();
  show(problem, "");
  tokenForm.reset();
  dialog.close();
  press(waitingForToken);
});

if (document.querySelector("[data-live]")) setTimeout(keepFresh, REFRESH_MS);
