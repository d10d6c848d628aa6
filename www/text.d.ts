/** A file's own text, by a rule in webpack.config.js. */
declare module "*?text" {
  const text: string;
  export default text;
}
