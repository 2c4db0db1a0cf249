import { readFileSync } from "node:fs";

/** The code blocks of one language on a page of docs/, so that tests run the examples as they are written. */
export function codeBlocks(page, language) {
  const text = readFileSync(new URL(`../../docs/${page}`, import.meta.url), "utf8");
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
}
