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

// A bent arrow between the rims of two vertices.
function arrow(from, to) {
  const bend = { x: (from.x + to.x) / 2 + (to.y - from.y) / 4, y: (from.y + to.y) / 2 - (to.x - from.x) / 4 };
  const toward = (p, length, turn) => {
    const angle = Math.atan2(bend.y - p.y, bend.x - p.x) + turn;
    return { x: p.x + length * Math.cos(angle), y: p.y + length * Math.sin(angle) };
  };
  const text = (p) => `${p.x},${p.y}`;
  const tip = toward(to, 20, 0);
  return `M${text(toward(from, 20, 0))}Q${text(bend)} ${text(tip)}` +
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

// The input graph, with its camera. Vertices are counted in the order drawn, and then those that are only named.
function inputGraph(svg, names) {
  const vertices = [...svg.querySelectorAll(".vertex")], view = camera(svg);
  return {
    vertices,
    view,
    // The marks isolate a name that is written from right to left.
    name: (v) => `\u2068${names[v]}\u2069` + (v < vertices.length ? "" : " (not drawn)"),
    // Show a set and the step that led to it, where -1 is no vertex.
    show(isMember, removed, added) {
      vertices.forEach((vertex, v) => {
        vertex.classList.toggle("in", isMember(v));
        vertex.classList.toggle("moving", v === removed || v === added);
      });
      const moved = [removed, added].filter((v) => vertices[v]).map((v) => place(vertices[v]));
      svg.querySelector(".arrow").setAttribute("d", moved.length === 2 ? arrow(...moved) : "");
      moved.forEach(view.follow);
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

