/** What @rollup/plugin-wasm makes of a file that it is told to load synchronously: a call compiles it. */
declare module '*.wasm' {
  const compile: () => WebAssembly.Module;
  export default compile;
}
