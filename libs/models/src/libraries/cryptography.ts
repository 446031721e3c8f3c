/** Digests that are too fast for a password. */
export const FAST_HASHES =
  /^crypto\/(md5|sha1|sha256|sha512)#(New|Sum)\d*$|^(md5|sha1)#$|^crypto-js#(MD5|SHA\d+)$|^crypto#(createHash|hash)$/;

/** Generators whose next value can be worked out. */
export const PREDICTABLE_RANDOM =
  /^Math\.random$|^math\/rand#(New\(\)\.|Rand\.)?(Int|Uint|Read|Float|N$)|^lodash#(random|sample)$/;

/** Cryptographic generators. What they are given is only a size or a range. */
export const SECURE_RANDOM =
  /^(node:)?crypto#(randomBytes|randomInt)$|^nanoid#nanoid$|^crypto\/rand#(Int|Prime)$/;
