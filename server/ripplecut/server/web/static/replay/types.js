/** The chapters that the server makes of a transcript. Its OpenAPI description has the details. */

/**
 * @typedef {{ seat: string, start: number, end: number, value: number | null }} Mark
 * @typedef {{ seq: number, kind: string, words: string, mark: Mark | null }} Line
 *
 * @typedef {object} Scene
 * @property {string} label
 * @property {string} words
 * @property {number} until
 * @property {Line[]} lines
 * @property {string[]} remarks
 * @property {Mark[] | null} pieces
 * @property {Mark[]} compared
 * @property {[number, number] | null} span
 * @property {string[]} order
 *
 * @typedef {{ title: string, words: string, scenes: Scene[] }} Chapter
 * @typedef {Scene & { pieces: Mark[], chapter: Chapter }} Frame A scene with all that it keeps from earlier ones.
 * @typedef {Record<string, number[]>} Densities For each seat, the mean over equal parts of the cake.
 */

export {};
