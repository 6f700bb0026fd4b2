/** What Vite makes of a file that is imported with `?raw`: its text. */
declare module '*?raw' {
  const text: string;
  export default text;
}

/** A worker whose script Vite puts inside the page's own. */
declare module '*?worker&inline' {
  const InlineWorker: new () => Worker;
  export default InlineWorker;
}
