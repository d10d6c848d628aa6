// Neither setting is needed. Each moves the package's files in a way of its own.
export default {
  output: "standalone",
  serverExternalPackages: process.env.EXTERNAL ? ["veilkit"] : [],
};
