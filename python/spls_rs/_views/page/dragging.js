// Lets two rooms of one plan trade occupants: by a drag, or by two clicks, taps or presses of Enter.

const DRAG_PIXELS = 6;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

// `trade` is called with the plan's side and the two locations.
function allowTrading(plan, trade) {
  let [held, drag, wasDragged] = [null, null, false];
  const sideOf = (node) => node.closest("figure").dataset.side;
  const isPartner = (node, other) => node && node !== other && other.isConnected && sideOf(node) === sideOf(other);
  const roomAt = ({ clientX, clientY }) => document.elementFromPoint(clientX, clientY)?.closest(".room");

  function hold(node) {
    held?.classList.remove("held");
    held?.removeAttribute("aria-pressed");
    held = node;
    held?.classList.add("held");
    held?.setAttribute("aria-pressed", true);
  }

  function finish(first, second) {
    hold(null);
    trade(sideOf(first), Number(first.dataset.place), Number(second.dataset.place));
    // The plan has been drawn anew, and the keyboard must not lose its place.
    plan.querySelector(`#plan-choice [data-place="${second.dataset.place}"]`)?.focus({ preventScroll: true });
  }

  function endDrag() {
    drag?.ghost?.remove();
    drag?.target?.classList.remove("target");
    if (drag?.ghost) hold(null);
    drag = null;
  }

  plan.classList.add("editable");
  plan.addEventListener("click", ({ target, detail }) => {
    const node = target.closest(".room");
    if (!node || (wasDragged && detail)) return;
    if (held && isPartner(node, held)) finish(held, node);
    else hold(node === held ? null : node);
  });
  plan.addEventListener("pointerdown", ({ target, button, clientX, clientY }) => {
    const from = target.closest(".room");
    wasDragged = false;
    if (from && button === 0) drag = { from, clientX, clientY };
  });
  addEventListener("pointermove", (event) => {
    if (!drag || (!drag.ghost && Math.hypot(event.clientX - drag.clientX, event.clientY - drag.clientY) < DRAG_PIXELS)) return;
    if (!drag.ghost) {
      drag.ghost = document.body.appendChild(element("div", { id: "ghost" }, drag.from.title));
      wasDragged = true;
      hold(drag.from);
    }
    Object.assign(drag.ghost.style, { left: `${event.clientX + 8}px`, top: `${event.clientY + 8}px` });
    drag.target?.classList.remove("target");
    drag.target = isPartner(roomAt(event), drag.from) ? roomAt(event) : null;
    drag.target?.classList.add("target");
  });
  addEventListener("pointerup", () => {
    const { from, target } = drag ?? {};
    endDrag();
    if (target) finish(from, target);
  });
  addEventListener("pointercancel", endDrag);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      endDrag();
      hold(null);
    } else if (event.key in ARROWS && event.target.matches(".room")) {
      event.preventDefault();
      neighbour(event.target, ARROWS[event.key])?.focus();
    }
  });
}

// The nearest room of the same plan in a direction, by choice straight ahead.
function neighbour(from, [dx, dy]) {
  const origin = from.getBoundingClientRect();
  const ahead = [...from.closest("figure").querySelectorAll(".room")].map((node) => {
    const box = node.getBoundingClientRect();
    const [x, y] = [box.x - origin.x, box.y - origin.y];
    return { node, along: x * dx + y * dy, aside: Math.abs(x * dy - y * dx) };
  });
  const remoteness = ({ along, aside }) => along + 3 * aside;
  return ahead.filter(({ along }) => along > 1).sort((a, b) => remoteness(a) - remoteness(b))[0]?.node;
}
