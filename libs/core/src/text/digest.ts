/** A SHA-256 digest in hex. The module loads on first use, which a clean commit never reaches. */
export function sha256(content: string | Uint8Array): string {
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(content).digest('hex');
}
