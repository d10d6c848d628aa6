/** A file's own text, by a rule in webpack.config.ts. */
declare module "*?text" {
  const text: string;
  export default text;
}
