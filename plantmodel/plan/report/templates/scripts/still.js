// A page without live tables: its plain ones learn to sort and search.

import { listing } from "./listing.js";

for (const frame of document.querySelectorAll(".scroll")) {
  const [headings, ...lines] = [...frame.querySelectorAll("tr")].map((row) => [...row.cells]);
  const columns = headings.map((heading, k) => {
    const text = (line) => line[k].textContent;
    const isNumber = heading.className === "num";
    const value = isNumber ? (line) => parseFloat(text(line).replaceAll(",", "")) : text;
    return {
      heading: heading.textContent,
      format: isNumber && "written",
      value,
      content: text,
      always: true,
    };
  });
  frame.replaceWith(listing(lines, columns, { most: lines.length }));
}
