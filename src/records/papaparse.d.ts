// The parser's browser build. Unlike its main file it does not require Node's streams, so it bundles for any runtime.
declare module 'papaparse/papaparse.min.js' {
  import Papa from 'papaparse';
  export default Papa;
}
