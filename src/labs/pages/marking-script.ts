/** Saves each field soon after it changes. One that could not be saved stays on the page, and is tried again. */
export const MARKING_SCRIPT = `
const PAUSE_MS = 600;
const RETRY_MS = 3000;
const main = document.querySelector("main");
const unsaved = new Set();
let timer;
let isSaving = false;

function say(answer, text, isProblem) {
  const state = answer.querySelector(".state");
  state.textContent = text;
  state.classList.toggle("problem", isProblem);
}

async function send(field) {
  const answer = field.closest(".answer");
  const { student, digest } = answer.dataset;
  const body = JSON.stringify({ student, digest, question: main.dataset.question, [field.name]: field.value });
  const response = await fetch("/marks", { method: "POST", body }).catch(() => {
    throw new Error("kindlab mark has stopped. Copy what you typed before you leave this page.");
  });
  if (!response.ok) throw new Error(await response.text());
  const saved = await response.json();
  answer.querySelector(".points").innerHTML = saved.badge;
  answer.querySelector("input").setAttribute("aria-invalid", saved.isInvalid);
  answer.querySelector("button").hidden = !saved.isStale;
  document.querySelector("#progress").textContent = saved.progress;
  say(answer, saved.problem || "Saved", Boolean(saved.problem));
}

async function save() {
  if (isSaving) return;
  isSaving = true;
  let wait = 0;
  for (const field of [...unsaved]) {
    const sent = field.value;
    try {
      await send(field);
      if (field.value === sent) unsaved.delete(field);
    } catch (error) {
      say(field.closest(".answer"), "Not saved: " + error.message, true);
      wait = RETRY_MS;
    }
  }
  isSaving = false;
  if (unsaved.size > 0) saveIn(wait);
}

function saveIn(milliseconds) {
  clearTimeout(timer);
  timer = setTimeout(save, milliseconds);
}

main.addEventListener("input", ({ target }) => {
  unsaved.add(target);
  say(target.closest(".answer"), "Saving…", false);
  saveIn(PAUSE_MS);
});
main.addEventListener("focusout", () => saveIn(0));
main.addEventListener("click", ({ target }) => {
  if (!target.matches("button")) return;
  unsaved.add(target.closest(".answer").querySelector("input"));
  saveIn(0);
});
main.addEventListener("keydown", (event) => {
  const movesOn = event.target.matches("input") || (event.target.matches("textarea") && (event.ctrlKey || event.metaKey));
  if (event.key !== "Enter" || !movesOn) return;
  event.preventDefault();
  const next = event.target.closest(".answer").nextElementSibling;
  next?.querySelector("input").focus();
  next?.querySelector("input").select();
  next?.scrollIntoView({ block: "nearest" });
  saveIn(0);
});
addEventListener("beforeunload", (event) => {
  if (unsaved.size > 0) event.preventDefault();
});
`;
