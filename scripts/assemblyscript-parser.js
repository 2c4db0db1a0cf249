import { parser } from "typescript-eslint";

const blank = (text) => " ".repeat(text.length);

/** TypeScript's parser rejects decorators on functions, so ESLint sees spaces in their place. */
export default {
  meta: { name: "assemblyscript-parser" },
  parseForESLint: (code, options) =>
    parser.parseForESLint(code.replace(/@(inline|global|unmanaged|final|lazy|unsafe)\b/g, blank), options),
};
