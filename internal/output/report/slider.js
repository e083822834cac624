"use strict";
// Without this script the page still shows each whole path.
addEventListener("DOMContentLoaded", () => document.querySelectorAll(".routes").forEach(routes => {
  const [button, slider, clock] = routes.querySelector(".player").children;
  const timesOf = e => e.dataset.times.split(" ").map(Number);

  const servers = [...routes.querySelectorAll("polyline[data-times]")].map(line => {
    const ahead = line.cloneNode(), marker = document.createElementNS(line.namespaceURI, "circle");
    ahead.classList.add("ahead");
    ahead.removeAttribute("data-times");
    line.before(ahead);
    marker.setAttribute("class", "server");
    marker.setAttribute("r", 5.5);
    marker.setAttribute("color", line.getAttribute("color"));
    line.parentNode.append(marker);
    const points = line.getAttribute("points").split(" ").map(p => p.split(",").map(Number));
    return { line, marker, points, times: timesOf(line) };
  });
  const requests = [...routes.querySelectorAll("circle[data-times]")].map(mark => ({ mark, times: timesOf(mark) }));

  function draw() {
    const now = slider.value / slider.max * slider.dataset.end;
    clock.textContent = "time " + Number(now.toPrecision(5));
    for (const { line, marker, points, times } of servers) {
      const next = times.findIndex(t => t > now), path = next < 0 ? points : points.slice(0, next);
      if (next > 0) {
        const share = (now - times[next - 1]) / (times[next] - times[next - 1]);
        path.push(points[next - 1].map((from, i) => from + share * (points[next][i] - from)));
      }
      line.setAttribute("points", path.join(" "));
      marker.setAttribute("cx", path.at(-1)[0]);
      marker.setAttribute("cy", path.at(-1)[1]);
    }
    for (const { mark, times: [release, settled] } of requests) {
      const fate = now >= settled ? mark.dataset.fate : "";
      mark.setAttribute("class", now < release ? "unreleased" : fate === "served" ? "dot" : "ring " + fate);
    }
  }

  let timer = null;
  function pause() {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  }
  button.onclick = () => {
    if (timer !== null) return pause();
    if (slider.value === slider.max) slider.value = 0;
    button.textContent = "Pause";
    timer = setInterval(() => {
      slider.valueAsNumber += 3;
      draw();
      if (slider.value === slider.max) pause();
    }, 25);
  };
  slider.oninput = () => { pause(); draw(); };
  button.parentNode.hidden = false;
  draw();
}));
