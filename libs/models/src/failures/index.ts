import { anyOf } from '#core';

/** Calls that fail in ordinary use, and then give nil. Any use of that nil panics. */
export const NIL_ON_FAILURE = anyOf([
  /^net\/http#(Get|Head|Post|PostForm|(Default)?Client\.(Do|Get|Head|Post|PostForm)|Request\.(Cookie|FormFile))$/,
  /^database\/sql#.*\.((Query|Exec|Prepare)(Context)?|Begin(Tx)?|Conn)$/,
  /^(net#Dial(Timeout)?|os#(Stat|Lstat))$/,
]);

/** The same, of calls that fail only for an argument of the wrong form. */
export const NIL_ON_BAD_ARGUMENT =
  /^(net\/http#NewRequest(WithContext)?|net\/url#Parse(RequestURI)?|database\/sql#Open|regexp#Compile)$/;

/** Calls that fill their last argument with data of any shape. */
export const DECODES = anyOf([
  /(json|yaml|jsoniter|json-iterator\/go)#(Unmarshal|NewDecoder\(\)\.Decode)$/,
  /(gin-gonic\/gin|labstack\/echo)#Context\.(Should)?Bind(JSON)?$|gofiber\/fiber#Ctx\.BodyParser$/,
]);

/** The type of a map whose values are whatever a token's issuer wrote. */
export const CLAIMS = /jwt(-go)?#MapClaims/;

/** Calls that give null when no record matches. */
export const MAY_FIND_NO_RECORD = anyOf([
  /^(@prisma\/client|\.prisma\/client)#.*\.find(Unique|First)$/,
  /^(typeorm|mongoose|mongodb|sequelize(-typescript)?|@mikro-orm\/\w+)#.*\.find(One|OneBy|ById|ByPk)$/,
  /^kysely#.*\.executeTakeFirst$/,
]);

/** Routers that catch a failure to render by themselves. */
export const HAS_ERROR_BOUNDARY =
  /^(@remix-run\/react|react-router\/dom|next|@tanstack\/react-router)#|#RouterProvider$/;
