/** The server makes catalogues.js from the files in `ripplecut/server/text/`: for each language, its texts by key. */

export type Catalogue = Record<string, string | Partial<Record<Intl.LDMLPluralRule, string>>>;
export const CATALOGUES: Record<string, Catalogue>;
