"use strict";
const byId = (id) => document.getElementById(id);
const replay = JSON.parse(byId("data").textContent);
const last = replay.frames.length - 1;
// A long search plays in about a minute.
const millisecondsAStep = Math.max(120, Math.min(1200, 60000 / replay.frames.length));
let position = 0;
let player = null;

function element(tag, text, className) {
  return Object.assign(document.createElement(tag), { textContent: text, className: className || "" });
}

function dotDrawing(dot, serial) {
  const [x, y] = dot.at;
  const r = dot.radius;
  const circle = (radius, paint) => `<circle cx="${x}" cy="${y}" r="${radius}" ${paint}/>`;
  if (!dot.is_a_candidate) return circle(r, `fill="${dot.colour}" opacity=".7"`);
  if (dot.settled === null || dot.settled > serial) return circle(r, `fill="#fff" stroke="${dot.colour}"`);
  if (!dot.is_pruned) return circle(r + 1.7, `fill="${dot.colour}" stroke="#fff"`);
  return `<path d="M${x - r} ${y - r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}" stroke="#8891a0"/>`;
}

function showTable(table) {
  byId("table").replaceChildren();
  if (table === null) return;
  byId("table").append(element("caption", table.title));
  for (const cells of table.rows) {
    byId("table").insertRow().append(...cells.map((cell) => element("td", cell.text, cell.is_lit && "lit")));
  }
}

function nextImprovement() {
  return replay.frames.findIndex((frame, index) => index > position && frame.improves);
}

function show(index) {
  position = Math.max(0, Math.min(last, index));
  const frame = replay.frames[position];
  for (const layer of ["below", "above"]) {
    byId(layer).innerHTML = frame[layer].map((drawing) => replay.drawings[drawing]).join("");
  }
  byId("dots").innerHTML = replay.dots.map((dot) => dotDrawing(dot, frame.serial)).join("");
  byId("caption").textContent = frame.caption;
  byId("count").textContent = `step ${frame.serial + 1} of ${replay.recorded}`;
  byId("scrub").value = position;
  byId("better").disabled = nextImprovement() < 0;
  byId("notes").replaceChildren(...frame.notes.map((note) => element("p", note)));
  [...byId("listing").children].forEach((line, number) => line.classList.toggle("lit", number === frame.line));
  showTable(frame.table);
}

function pause() {
  clearInterval(player);
  player = null;
  byId("play").textContent = "Play";
}

function seek(index) {
  pause();
  show(index);
}

function playOrPause() {
  if (player !== null) return pause();
  if (position === last) show(0);
  byId("play").textContent = "Pause";
  player = setInterval(() => (position + 1 < last ? show(position + 1) : seek(last)), millisecondsAStep);
}

byId("listing").append(...replay.listing.map((text) => element("li", text.trim(), text.startsWith(" ") && "inner")));
byId("scrub").max = last;
byId("scrub").oninput = (event) => seek(Number(event.target.value));
byId("back").onclick = () => seek(position - 1);
byId("forward").onclick = () => seek(position + 1);
byId("better").onclick = () => seek(nextImprovement());
byId("play").onclick = playOrPause;
document.onkeydown = (event) => {
  const target = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: last }[event.key];
  if (target !== undefined) {
    event.preventDefault();
    seek(target);
  } else if (event.key === " " && event.target.tagName !== "BUTTON") {
    event.preventDefault();
    playOrPause();
  }
};
show(0);
