/**
 * What is shared, in a line to go under its title.
 * @param {import("../cake/cake.js").Cake} cake
 */
export function extentOf(cake) {
  return cake.grid ? `${cake.piece(0, 1)} · ${cake.length([[0, 1]])}` : cake.piece(0, 1);
}
