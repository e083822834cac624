"use strict";
// Without this script the page shows every choice, each as it stands at the end of its run.

const all = (root, selector) => [...root.querySelectorAll(selector)];
const numbers = text => text.split(" ").map(Number);

// A chooser shows one of the choices in its section.
function setUpChooser(select) {
  const choices = all(select.closest("section, details"), ".choice");
  const show = () => choices.forEach((choice, i) => { choice.hidden = i !== select.selectedIndex; });
  select.addEventListener("change", show);
  select.parentNode.hidden = false;
  show();
}

// The first two options are the policy that loses most, and all of them.
function setUpPolicies(select) {
  const show = () => all(document, "#runs .choice").forEach(choice => {
    const wanted = select.selectedIndex === 0 ? choice.dataset.loser : select.value;
    for (const figure of all(choice, "figure[data-policy]")) {
      figure.hidden = select.selectedIndex !== 1 && figure.dataset.policy !== wanted;
    }
  });
  select.addEventListener("change", show);
  select.parentNode.hidden = false;
  show();
}

// newMover gives a function that draws a mover at a time. Its path is drawn from a time on.
function newMover(line, hasTail) {
  const times = numbers(line.dataset.times);
  const points = line.getAttribute("points").split(" ").map(p => p.split(",").map(Number));
  const marker = document.createElementNS(line.namespaceURI, "circle");
  marker.setAttribute("class", "mover");
  const radius = !hasTail ? 5.5 : line.parentNode.children.length > 40 ? 1.9 : 4;
  marker.setAttribute("r", radius);
  marker.setAttribute("stroke-width", radius / 4);
  marker.setAttribute("fill", line.parentNode.getAttribute("stroke"));
  line.parentNode.after(marker);
  if (!hasTail) {
    line.ownerSVGElement.append(marker); // above the requests, which in a crowd it would hide
    const ahead = line.cloneNode();
    ahead.setAttribute("class", "ahead");
    ahead.removeAttribute("data-times");
    line.before(ahead);
  }
  function placeAt(time) {
    const next = times.findIndex(t => t > time);
    if (next <= 0) return { next: next < 0 ? points.length : 0, at: next < 0 ? points.at(-1) : points[0] };
    const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
    return { next, at: points[next - 1].map((from, i) => from + share * (points[next][i] - from)) };
  }
  return (since, now) => {
    const first = placeAt(since), last = placeAt(now);
    line.setAttribute("points", [first.at, ...points.slice(first.next, last.next), last.at].join(" "));
    marker.setAttribute("cx", last.at[0]);
    marker.setAttribute("cy", last.at[1]);
  };
}

// newTimedMark gives a function that shows or hides a mark at a time.
function newTimedMark(mark) {
  const [from, until = Infinity] = numbers(mark.dataset.shown);
  let shown = until === Infinity;
  return now => {
    if (shown === (from <= now && now < until)) return;
    shown = !shown;
    mark.setAttribute("display", shown ? "inline" : "none");
  };
}

function setUpPlayer(player) {
  const part = selector => player.querySelector(selector);
  const picture = player.parentNode, slider = part("input"), button = part(".play");
  const end = Number(player.dataset.end), tail = Number(player.dataset.tail), steps = part(".next") !== null;
  const movers = all(picture, "[data-times]").map(line => newMover(line, tail > 0));
  const marks = all(picture, "[data-shown]").map(newTimedMark);
  const atEnd = () => slider.value === slider.max;

  function draw() {
    const now = steps ? slider.valueAsNumber : slider.value / slider.max * end;
    part("output").textContent = steps ? `${now} of ${end}` : `time ${Number(now.toPrecision(4))} ${player.dataset.unit}`.trim();
    movers.forEach(move => move(tail > 0 && !atEnd() ? now - tail : -1, now));
    marks.forEach(show => show(now));
    for (const { children } of all(picture, ".steps")) {
      [...children].forEach((sentence, i) => { sentence.hidden = i !== Math.min(now, children.length - 1); });
    }
  }

  let timer = null;
  function pause() {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  }
  function advance(by) {
    slider.valueAsNumber += by;
    draw();
    if (atEnd() || player.offsetParent === null) pause();
  }
  button.onclick = () => {
    if (timer !== null) return pause();
    if (atEnd()) slider.value = 0;
    button.textContent = "Pause";
    draw();
    timer = steps ? setInterval(advance, 900, 1) : setInterval(advance, 25, tail > 0 ? 1 : 3);
  };
  slider.oninput = () => { pause(); draw(); };
  if (steps) {
    part(".back").onclick = () => { pause(); advance(-1); };
    part(".next").onclick = () => { pause(); advance(1); };
  }
  player.hidden = false;
  draw();
}

addEventListener("DOMContentLoaded", () => {
  all(document, ".chooser").forEach(setUpChooser);
  all(document, "#policy").forEach(setUpPolicies);
  all(document, ".player").forEach(setUpPlayer);
});
