"use strict";
// The links work without this. It marks the chosen point, keeps the page still, and adds the keys.
const groups = ["#chart a", "#points a"].map((links) => [...document.querySelectorAll(links)]);
const STEPS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };
const fragmentOf = (link) => link.getAttribute("href");
let lastLink = null;

function show(wanted) {
  // An address that names no point leaves the chosen one.
  const sections = [...document.querySelectorAll(".point")];
  const isKnown = sections.some((section) => `#${section.id}` === wanted);
  const fragment = isKnown ? wanted : `#${document.querySelector(".chosen")?.id}`;
  for (const section of sections) {
    section.classList.toggle("chosen", `#${section.id}` === fragment);
  }
  for (const link of groups.flat()) {
    if (fragmentOf(link) === fragment) link.setAttribute("aria-current", "true");
    else link.removeAttribute("aria-current");
  }
  document.querySelector("aside").scrollTop = 0;
}

function choose(link) {
  lastLink = link;
  history.replaceState(null, "", fragmentOf(link));
  show(fragmentOf(link));
}

function goToDetails(link) {
  choose(link);
  const isBeside = getComputedStyle(document.querySelector("aside")).position === "sticky";
  const section = document.querySelector(".chosen");
  section.focus({ preventScroll: true });
  if (!isBeside) section.scrollIntoView();
}

for (const links of groups) {
  links.forEach((link, position) => {
    (link.closest("tr") ?? link).addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      goToDetails(link);
    });
    link.addEventListener("keydown", (event) => {
      const next = links[position + STEPS[event.key]];
      if (!next || event.altKey) return;
      event.preventDefault();
      next.focus();
      choose(next);
    });
  });
}
addEventListener("keydown", (event) => event.key === "Escape" && lastLink?.focus());
addEventListener("hashchange", () => show(location.hash));
document.documentElement.classList.add("scripted");
show(location.hash);
