// Draws the frames of a window of time on a map and on a timeline. Times are in
// nanoseconds from the window's start. Text reaches the page only as text.
(() => {
  "use strict";
  const $ = id => document.getElementById(id);
  const trace = JSON.parse($("trace").textContent);
  const colours = { received: "#0072b2", failed: "#d55e00", unfinished: "#555555" };
  const nodes = new Map(trace.nodes.map(n => [n.id, n]));
  const frames = trace.frames.map(([start, airtime, sender, receiver, kind, outcome, power, sinr]) => ({
    start, end: start + airtime, sender, receiver, power, sinr,
    kind: trace.kinds[kind], outcome: ["received", "failed", "unfinished"][outcome],
  }));
  const samples = trace.samples.map(s => ({ time: s.time, places: new Map(s.places.map(([id, x, y]) => [id, { x, y }])) }));
  const starts = [...new Set(frames.map(f => Math.max(f.start, 0)))];
  const nameOf = id => nodes.get(id)?.name ?? String(id);
  const slider = $("time");
  let now = 0, player = null, drawn = [];

  function duration(ns) {
    const [size, unit] = [[1e9, "s"], [1e6, "ms"], [1e3, "µs"]].find(([size]) => Math.abs(ns) >= size) ?? [1, "ns"];
    return `${+(ns / size).toPrecision(4)} ${unit}`;
  }
  const clock = time => `${((trace.from + time) / 1e9).toFixed(6)} s`;
  const onAir = time => frames.filter(f => f.start <= time && time < f.end);

  // A node that neither neighbouring sample holds is absent.
  function placeOf(id) {
    if (samples.length === 0) return nodes.get(id);
    const i = Math.max(samples.findLastIndex(s => s.time <= now), 0), before = samples[i], after = samples[i + 1];
    const a = before.places.get(id), b = after?.places.get(id);
    if (!a || !b) return a ?? b;
    const share = Math.max(now - before.time, 0) / (after.time - before.time);
    return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
  }

  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  const corners = trace.cells.flat().map(([x, y]) => ({ x, y }));
  for (const { x, y } of corners.concat(samples.length ? samples.flatMap(s => [...s.places.values()]) : trace.nodes)) {
    box.left = Math.min(box.left, x); box.right = Math.max(box.right, x);
    box.bottom = Math.min(box.bottom, y); box.top = Math.max(box.top, y);
  }

  function clear(canvas) {
    const width = canvas.clientWidth, height = canvas.clientHeight, g = canvas.getContext("2d");
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    g.scale(devicePixelRatio, devicePixelRatio);
    g.font = "11px system-ui, sans-serif";
    return { g, width, height };
  }

  function stroke(g, colour, width, points, dashes = []) {
    g.strokeStyle = colour; g.lineWidth = width; g.setLineDash(dashes);
    g.beginPath();
    for (const [x, y] of points) g.lineTo(x, y);
    g.stroke();
    g.setLineDash([]);
  }

  function circle(g, x, y, radius) {
    g.beginPath();
    g.arc(x, y, radius, 0, 2 * Math.PI);
  }

  function drawMap(active) {
    const { g, width, height } = clear($("map"));
    const scale = Math.max(Math.min((width - 60) / Math.max(box.right - box.left, 1), (height - 60) / Math.max(box.top - box.bottom, 1)), 1e-9);
    const at = ({ x, y }) => [width / 2 + (x - (box.left + box.right) / 2) * scale, height / 2 - (y - (box.bottom + box.top) / 2) * scale];
    for (const cell of trace.cells) stroke(g, "#ccc", 1, cell.map(([x, y]) => at({ x, y })));
    drawn = [];
    for (const node of trace.nodes) {
      const place = placeOf(node.id);
      if (!place) continue;
      const [x, y] = at(place);
      drawn.push({ x, y, node });
      g.fillStyle = node.coordinator ? "#333" : "#aaa";
      if (node.coordinator) g.fillRect(x - 3, y - 3, 6, 6);
      else { circle(g, x, y, 2.5); g.fill(); }
      g.fillStyle = "#555";
      if (nodes.size <= 60) g.fillText(node.name.slice(0, 16), x + 6, y - 5);
    }
    for (const f of active) {
      const from = placeOf(f.sender), to = f.receiver && placeOf(f.receiver);
      if (from) drawFrame(g, f, at(from), to && at(to));
    }
    const metres = 10 ** Math.floor(Math.log10(width / 3 / scale));
    stroke(g, "#333", 1.5, [[10, height - 8], [10 + metres * scale, height - 8]]);
    g.fillStyle = "#333";
    g.fillText(`${metres} m`, 10, height - 13);
  }

  function drawFrame(g, f, [x, y], to) {
    const colour = g.fillStyle = colours[f.outcome], failed = f.outcome === "failed";
    circle(g, x, y, 4.5); g.fill();
    if (!f.receiver) {
      g.strokeStyle = colour; g.lineWidth = 2; g.setLineDash(failed ? [4, 3] : []);
      circle(g, x, y, 13); g.stroke();
    }
    if (!to) return;
    const [u, v] = to, angle = Math.atan2(v - y, u - x);
    stroke(g, colour, 2, [[x, y], to], failed ? [4, 3] : []);
    if (failed) for (const d of [5, -5]) stroke(g, colour, 2, [[u - 5, v - d], [u + 5, v + d]]);
    else stroke(g, colour, 2, [-0.45, 0, 0.45].map(d => d ? [u - 9 * Math.cos(angle + d), v - 9 * Math.sin(angle + d)] : to));
  }

  const gutter = 64;
  const timeAt = (x, width) => now + ((x - gutter) / (width - gutter) - 0.5) * $("span").value;

  function drawTimeline() {
    const { g, width, height } = clear($("timeline"));
    const from = timeAt(gutter, width), until = timeAt(width, width), bottom = height - 20;
    const xOf = time => gutter + Math.min(Math.max((time - from) / (until - from), 0), 1) * (width - gutter);
    const visible = frames.filter(f => f.end > from && f.start < until);
    // With few senders each keeps its row as time passes.
    let senders = [...new Set(frames.map(f => f.sender))];
    if (senders.length > 50) senders = [...new Set(visible.map(f => f.sender))];
    const rows = new Map(senders.sort((a, b) => a - b).map((id, i) => [id, i])), pitch = Math.min((bottom - 4) / rows.size, 90);
    g.fillStyle = "#eee"; // outside the window nothing is known
    g.fillRect(gutter, 0, xOf(0) - gutter, bottom);
    g.fillRect(xOf(trace.length), 0, width, bottom);
    for (const f of visible) {
      g.fillStyle = colours[f.outcome];
      g.globalAlpha = f.kind === "data" ? 1 : 0.55;
      g.fillRect(xOf(f.start), 4 + rows.get(f.sender) * pitch, Math.max(xOf(f.end) - xOf(f.start) - 0.5, 1), Math.max(pitch * 0.8, 1));
    }
    g.globalAlpha = 1; g.fillStyle = "#555"; g.textAlign = "right"; g.textBaseline = "middle";
    for (const [id, row] of rows) {
      if (row % Math.ceil(10 / pitch) === 0) g.fillText(nameOf(id).slice(0, 10), gutter - 5, 4 + (row + 0.4) * pitch, gutter - 8);
    }
    stroke(g, "#000", 1, [[xOf(now), 0], [xOf(now), bottom]]);
    stroke(g, "#999", 1, [[gutter, 0], [gutter, bottom], [width, bottom]]);
    for (const [time, align] of [[from, "left"], [now, "center"], [until, "right"]]) {
      g.textAlign = align;
      g.fillText(clock(time), xOf(time), height - 9);
    }
  }

  function listFrames(active) {
    const decibels = (x, unit) => x === null ? "–" : `${x.toFixed(1)} ${unit}`;
    $("on-air").replaceChildren();
    for (const f of active) {
      const row = $("on-air").insertRow();
      for (const text of [nameOf(f.sender), f.receiver ? nameOf(f.receiver) : "all", f.kind, clock(f.start), duration(f.end - f.start),
        decibels(f.power, "dBm"), decibels(f.sinr, "dB"), f.outcome]) row.insertCell().textContent = text;
      row.lastChild.className = f.outcome;
    }
  }

  function show(time) {
    slider.value = now = Math.min(Math.max(Math.round(time), 0), trace.length - 1);
    const active = onAir(now), failing = active.filter(f => f.outcome === "failed").length;
    $("clock").textContent = `${clock(now)}: ${active.length} on the air, ${failing} failing`;
    drawMap(active);
    drawTimeline();
    listFrames(active);
  }

  function step(direction) {
    const time = direction > 0 ? starts.find(t => t > now) : starts.findLast(t => t < now);
    if (time !== undefined) show(time);
    else if (player) toggle();
  }

  function toggle() {
    player = player ? clearInterval(player) : setInterval(step, 150, 1);
    $("play").textContent = player ? "Pause" : "Play";
  }

  const airtimes = frames.map(f => f.end - f.start).sort((a, b) => a - b), usual = airtimes[Math.floor(airtimes.length * 0.75)];
  const spans = [1e5, 1e6, 3e6, 1e7, 3e7, 1e8, 3e8, 1e9, 1e10, 1e11];
  for (const span of spans) $("span").add(new Option(duration(span), span));
  $("span").value = spans.find(span => span >= 12 * usual) ?? spans.at(-1);
  slider.max = trace.length - 1;
  // In light traffic nearly every instant is silent, so the slider moves on to a frame.
  slider.oninput = () => { const t = +slider.value; show(onAir(t).length ? t : starts.find(s => s > t) ?? starts.at(-1)); };
  slider.onkeydown = event => {
    const direction = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (direction) { event.preventDefault(); step(direction); }
  };
  $("play").onclick = toggle;
  $("back").onclick = () => step(-1);
  $("next").onclick = () => step(1);
  const failures = frames.filter(f => f.outcome === "failed");
  $("failure").disabled = failures.length === 0;
  $("failure").onclick = () => show((failures.find(f => f.start > now) ?? failures[0]).start);
  $("timeline").onclick = event => show(timeAt(event.offsetX, event.target.clientWidth));
  $("map").onmousemove = event => {
    event.target.title = drawn.filter(p => Math.hypot(p.x - event.offsetX, p.y - event.offsetY) < 6).map(p => p.node.name).join(", ");
  };
  $("span").onchange = window.onresize = slider.closest("details").ontoggle = () => show(now);

  // Start where the most frames overlap, among the first few hundred.
  const [busiest] = starts.slice(0, 400).map(t => [t, onAir(t).length]).reduce((a, b) => b[1] > a[1] ? b : a);
  show(busiest);
})();
