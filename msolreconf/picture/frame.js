"use strict";

// Zooming and dragging. Returns a function to zoom by a factor, and one to bring a point into view.
function camera(svg) {
  const [left, top, width, height] = svg.getAttribute("viewBox").split(" ").map(Number);
  let x = left + width / 2, y = top + height / 2, scale = 1;
  function look() {
    const w = width / scale, h = height / scale;
    x = Math.max(left + w / 2, Math.min(left + width - w / 2, x));
    y = Math.max(top + h / 2, Math.min(top + height - h / 2, y));
    svg.setAttribute("viewBox", `${x - w / 2} ${y - h / 2} ${w} ${h}`);
    svg.classList.toggle("zoomed", scale > 1);
    svg.style.setProperty("--zoom", scale);
  }
  svg.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1) return;
    const pixel = svg.getScreenCTM().a;
    x -= event.movementX / pixel;
    y -= event.movementY / pixel;
    look();
  });
  return {
    zoom(factor) {
      scale = Math.max(1, Math.min(64, scale * factor));
      look();
    },
    follow(point) {
      if (Math.abs(point.x - x) * scale > 0.4 * width || Math.abs(point.y - y) * scale > 0.4 * height) {
        ({ x, y } = point);
        look();
      }
    },
  };
}

// A bent arrow that stays `clear` of both points.
function arrow(from, to, clear) {
  if (Math.hypot(to.x - from.x, to.y - from.y) < 1.5 * clear) return "";
  const bend = { x: (from.x + to.x) / 2 + (to.y - from.y) / 4, y: (from.y + to.y) / 2 - (to.x - from.x) / 4 };
  const toward = (p, length, turn) => {
    const angle = Math.atan2(bend.y - p.y, bend.x - p.x) + turn;
    return { x: p.x + length * Math.cos(angle), y: p.y + length * Math.sin(angle) };
  };
  const text = (p) => `${p.x},${p.y}`;
  const tip = toward(to, clear, 0);
  return `M${text(toward(from, clear, 0))}Q${text(bend)} ${text(tip)}` +
    `M${text(toward(tip, 9, 0.5))}L${text(tip)}L${text(toward(tip, 9, -0.5))}`;
}

// Where a shape is translated to.
function place(shape) {
  const [x, y] = shape.getAttribute("transform").match(/-?\d+/g).map(Number);
  return { x, y };
}

// Where the pointer is, in a drawing's own coordinates.
function pointer(svg, event) {
  return new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
}

// A step lists, for each token, the element removed and the element added, -1 for none.
function sides(step) {
  return [0, 1].map((side) => step.filter((element, at) => at % 2 === side && element >= 0));
}

// The input graph, with its camera. Its elements are what the sets hold: vertices, or edges.
// They are counted in the order drawn, and then those that are only named.
function inputGraph(svg, names) {
  const ofEdges = svg.classList.contains("of-edges"), view = camera(svg);
  const elements = [...svg.querySelectorAll(ofEdges ? ".link" : ".vertex")], clear = ofEdges ? 11 : 20;
  // The marks isolate a name that is written from right to left.
  const name = (e) => `\u2068${names[e]}\u2069` + (e < elements.length ? "" : " (not drawn)");
  const list = (side) =>
    side.length > 7 ? `${list(side.slice(0, 6))} and ${side.length - 6} more` : side.map(name).join(", ");
  const named = (side) => (!ofEdges ? "" : side.length > 1 ? "edges " : "edge ") + list(side);
  return {
    elements,
    view,
    words(step, verb, to) {
      const [removed, added] = sides(step);
      return !removed.length ? `add ${named(added)}`
        : !added.length ? `remove ${named(removed)}` : `${verb} ${named(removed)} ${to} ${list(added)}`;
    },
    // Show a set and the step that led to it.
    show(isMember, step) {
      const changed = new Set(step), points = step.map((e) => elements[e] && place(elements[e]));
      elements.forEach((element, e) => {
        element.classList.toggle("in", isMember(e));
        element.classList.toggle("moving", changed.has(e));
      });
      const arrows = points.map((to, at) => (at % 2 && to && points[at - 1] ? arrow(points[at - 1], to, clear) : ""));
      svg.querySelector(".arrow").setAttribute("d", arrows.join(""));
      points.filter(Boolean).forEach(view.follow);
    },
  };
}

// `keys` has the name of an action for each key. In a notebook, a picture takes keys only when focused.
function listenForKeys(root, keys, actions) {
  (root.classList.contains("alone") ? document : root).addEventListener("keydown", (event) => {
    const action = { "+": "in", "=": "in", "-": "out", ...keys }[event.key];
    const pressing = event.key === " " && event.target.tagName === "BUTTON";
    if (!action || pressing || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    actions[action]();
  });
}

// A notebook may run this script apart from its element, so it looks for any picture that is not yet live.
function launch(kind, run) {
  const own = document.currentScript?.closest(".msolreconf");
  for (const root of own ? [own] : document.querySelectorAll(`.msolreconf.${kind}:not([data-ready])`)) {
    run(root, JSON.parse(root.dataset.json));
    root.dataset.ready = "";
  }
}

