// Each of the `sets` is a hexadecimal mask of the drawn elements in which it differs from the `first`.
// Each of the `moves` is two sets, and then the step from the one to the other, as `sides` reads it.
launch("explorer", (root, { names, sets, captions, moves, first, verb }) => {
  const part = (selector) => root.querySelector(selector);
  const all = (selector) => [...root.querySelectorAll(selector)];
  const graph = inputGraph(part(".input .graph"), names);
  const inFirst = graph.elements.map((element) => element.classList.contains("in"));
  // A summary has no drawing of the sets, and no moves.
  const drawing = part(".sets"), view = drawing && camera(drawing);
  const nodes = all(".node"), points = nodes.map(place), walk = part(".walk");
  const steps = sets.map(() => []);
  for (const [one, other, ...step] of moves) {
    steps[one].push({ to: other, step });
    steps[other].push({ to: one, step: step.map((_, at) => step[at ^ 1]) });
  }
  let at = first;

  function choose(set) {
    if (at === null || !sets[set]) return;
    const from = at, step = steps[from].find(({ to }) => to === set)?.step ?? [];
    const differs = BigInt(`0x${sets[set]}`);
    at = set;
    graph.show((e) => inFirst[e] !== Boolean((differs >> BigInt(e)) & 1n), step);
    part("output").textContent = captions[at];
    for (const button of all("[data-set]")) button.setAttribute("aria-pressed", Number(button.dataset.set) === at);
    if (drawing) highlight(), listSteps(from);
  }

  function highlight() {
    const { x, y } = points[at];
    // A line that leaves out the dots at its ends.
    const line = ({ to }) => {
      const dx = points[to].x - x, dy = points[to].y - y, rim = 12 / (Math.hypot(dx, dy) || 1);
      return `M${x + rim * dx},${y + rim * dy}l${(1 - 2 * rim) * dx},${(1 - 2 * rim) * dy}`;
    };
    part(".sets .chosen").closest("[transform]").setAttribute("transform", `translate(${x},${y})`);
    part(".steps").setAttribute("d", steps[at].map(line).join(""));
    for (const node of all(".near")) node.classList.remove("near");
    for (const { to } of steps[at]) nodes[to].classList.add("near");
    view.follow(points[at]);
  }

  // If a step's button had the focus, the step back gets it, so that a walk needs no mouse.
  function listSteps(from) {
    const focused = walk.contains(document.activeElement);
    let back = root;
    steps[at].sort(({ step: a }, { step: b }) => a.length - b.length || a.reduce((order, e, i) => order || e - b[i], 0));
    walk.replaceChildren(...steps[at].map(({ to, step }) => {
      const button = Object.assign(document.createElement("button"), { type: "button", title: captions[to] });
      button.textContent = graph.words(step, verb, "→");
      button.addEventListener("click", () => choose(to));
      if (to === from) back = button;
      return button;
    }));
    if (focused) back.focus({ preventScroll: true });
  }

  // The first set of the component before or after the chosen one's.
  function component(sibling) {
    if (drawing) choose(nodes.indexOf(nodes[at].parentNode[sibling]?.querySelector(".node")));
  }

  function zoom(ofSets, factor) {
    (ofSets ? view : graph.view).zoom(factor);
    if (ofSets) view.follow(points[at]);
  }

  const actions = {
    previous: () => choose(at - 1), next: () => choose(at + 1),
    first: () => choose(0), last: () => choose(sets.length - 1),
    larger: () => component("previousElementSibling"), smaller: () => component("nextElementSibling"),
    in: (ofSets = drawing) => zoom(ofSets, 1.5), out: (ofSets = drawing) => zoom(ofSets, 1 / 1.5),
  };
  const keys = {
    ArrowLeft: "previous", ArrowRight: "next", Home: "first", End: "last", PageUp: "larger", PageDown: "smaller",
  };
  listenForKeys(root, keys, actions);
  for (const button of all("[data-do]")) {
    button.addEventListener("click", () => actions[button.dataset.do](!button.closest(".input")));
  }
  for (const button of all("[data-set]")) button.addEventListener("click", () => choose(Number(button.dataset.set)));

  // A click chooses the nearest set, since a dot may be too small to hit. The end of a drag is no click.
  let pressed = null;
  drawing?.addEventListener("pointerdown", (event) => (pressed = event));
  drawing?.addEventListener("click", (event) => {
    if (pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > 4) return;
    const { x, y } = pointer(drawing, event), away = points.map((point) => Math.hypot(point.x - x, point.y - y));
    choose(away.indexOf(Math.min(...away)));
  });
  for (const button of all(".controls [data-do]")) button.disabled = sets.length < 2;
  choose(first);
});
