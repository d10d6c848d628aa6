export default {
  manifest: {
    content_security_policy: { extension_pages: "script-src 'self' 'wasm-unsafe-eval'" },
  },
};
