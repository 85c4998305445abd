// Elements are made one by one and never from markup, so that a name is always text.

/** Children that are false or missing are left out. An attribute such as `onclick` is a listener. */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made[name] = value;
    else if (value !== undefined && value !== "") made.setAttribute(name, value);
  }
  return filled(made, children);
}

export function filled(parent, children) {
  parent.replaceChildren(...children.flat(Infinity).filter(Boolean));
  return parent;
}

export const note = (...sentences) => element("p", { class: "note" }, sentences.filter(Boolean).join(" "));
export const subheading = (text) => element("h3", {}, text);
