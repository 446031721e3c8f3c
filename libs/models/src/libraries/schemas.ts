import { anyWord } from '#core';

const words = (list: string): RegExp => new RegExp(`^${anyWord(list)}$`, 'i');

/** How zod, valibot, Joi, yup, TypeBox, JSON Schema, class-validator, express-validator and Go's tags say things. */
export const SCHEMAS = {
  /** Calls that check their argument against their receiver, and give it back. */
  parses: /^(parse|safeParse|parseAsync|safeParseAsync|validate|validateAsync|validateSync)$/,
  modules: /^(zod(\/v\d)?|valibot|joi|@hapi\/joi|yup)#/,
  /** The keys under which an outcome holds the value. */
  outcome: /^(data|value|output)$/,
  /** A call, decorator, key or type that leaves no room for harmful text. */
  fixes:
    words(`(is|to|parse)?(number|numeric|int|integer|float|bigint|bool(ean)?|uuid|guid|cuid2?|ulid|nanoid|mongoid|date(time|string)?|ip(v[46])?)(pipe)?
    (is|parse|native|string)?enum(pipe)? literal picklist valid oneof isin (is)?alpha(num|numeric)? hex isnumberstring isfqdn const`),
  /** One that takes a pattern. */
  matches: words('regex matches pattern'),
  /** One that we cannot read. */
  refines: words('(super)?refine custom transform validate test pipe'),
  /** One that gives a number a maximum. */
  bounds: words('max maximum maxvalue lte? less isin oneof enum'),
  fixesInTag:
    /\b(validate|binding):"[^"]*\b(oneof|uuid\d?|numeric|number|alpha(num)?|hexadecimal|ip(v[46])?|hostname\w*|fqdn|datetime)\b|\benums?:"/,
  boundsInTag: /\b(validate|binding):"[^"]*\b(max|lte?|oneof)=|\bmax(imum)?:"/,
};
