export default {
  entries: ["assembly/**/__tests__/*.spec.ts"],
  include: ["assembly/__tests__/setup.ts"],
  disclude: [/node_modules/],
  instantiate: (memory, createImports, instantiate, binary) => instantiate(binary, createImports({ env: { memory } })),
  outputBinary: false,
};
