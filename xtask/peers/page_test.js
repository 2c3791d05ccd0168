// Uses the page as a reader would, and leaves the verdict on the body.
try {
  const expect = (holds, claim) => { if (!holds) throw new Error(claim); };
  const picture = document.querySelector("svg");
  const box = () => ({ x: picture.viewBox.baseVal.x, width: picture.viewBox.baseVal.width });
  const fire = (Kind, name, options) => picture.dispatchEvent(new Kind(name, { bubbles: true, cancelable: true, ...options }));

  // Two rectangles are apart when a side of one separates them.
  const corners = text => {
    const { x, y, width, height } = text.getBBox();
    return [[x, y], [x + width, y], [x + width, y + height], [x, y + height]].map(at => new DOMPoint(...at).matrixTransform(text.getCTM()));
  };
  const separates = (own, other) => own.some((a, k) => {
    const b = own[(k + 1) % 4];
    return other.every(c => (b.x - a.x) * (c.y - a.y) < (b.y - a.y) * (c.x - a.x));
  });
  const texts = [...picture.querySelectorAll("text")];
  const frames = texts.map(corners);
  frames.forEach((own, k) => frames.slice(0, k).forEach((other, m) =>
    expect(separates(own, other) || separates(other, own), `${texts[k].textContent} overlaps ${texts[m].textContent}`)));

  const home = box();
  fire(WheelEvent, "wheel", { deltaY: -1, clientX: 300, clientY: 300 });
  expect(box().width < home.width, "the wheel zooms in");
  const zoomed = box();
  fire(PointerEvent, "pointerdown", { clientX: 300, clientY: 300 });
  fire(PointerEvent, "pointermove", { clientX: 380, clientY: 300 });
  fire(PointerEvent, "pointerup", {});
  expect(box().x < zoomed.x, "dragging pans");
  document.getElementById("reset").click();
  expect(box().x === home.x && box().width === home.width, "reset restores the view");

  for (const input of document.querySelectorAll("#switches input")) {
    const isShown = () => getComputedStyle(picture.querySelector(".degree-" + input.value)).display !== "none";
    input.click();
    expect(!isShown(), "a switch hides its degree");
    input.click();
    expect(isShown(), "a switch shows it again");
  }

  const vertex = [...picture.querySelectorAll(".vertex")].find(own => !own.textContent.includes("i"));
  const dot = vertex.querySelector("circle").getBoundingClientRect();
  document.elementFromPoint(dot.x + dot.width / 2, dot.y + dot.height / 2).dispatchEvent(new MouseEvent("click", { bubbles: true }));
  const facts = document.getElementById("facts").textContent;
  expect(facts.startsWith("j" + vertex.textContent), "a click shows that vertex");
  expect(["y^2 = x^3", "Twisting form(", "Twisting degrees"].every(part => facts.includes(part)), "with its model, form and degrees");
  expect(performance.getEntriesByType("resource").length === 0, "the page loads nothing else");
  document.body.dataset.verdict = "passed";
} catch (error) {
  document.body.dataset.verdict = "failed: " + error.message;
}
