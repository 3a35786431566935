// TypeScript's numbers for its diagnostics. A list holds the variants of one complaint, such as those that add "Did you mean".

export const UNTERMINATED_COMMENT = 1010;
export const UNTERMINATED_TEMPLATE = 1160;
export const MODULE_NOT_FOUND = 2307;
export const DID_YOU_FORGET_AWAIT = 2773;

export const EXPORT_NOT_FOUND = [1192, 2305, 2459, 2613, 2614, 2724];
export const NAME_NOT_FOUND = [2304, 2503, 2552, 2581, 2584, 2593, 2693, 18004];
export const PROPERTY_NOT_FOUND = [2339, 2551];
/** The property is in a later edition of JavaScript, or is static. */
export const PROPERTY_ELSEWHERE = [2550, 2576];
export const NEEDS_NEW = [2348];
export const NOT_CALLABLE = [2349, 6234];
export const ASSIGNS_TO_CONSTANT = [2588, 2632];
export const REDECLARED = [2451];
export const INCREMENTS_NON_NUMBER = [2356];
export const OPERAND_NOT_NUMBER = [2362, 2363];
export const OPERATOR_NOT_APPLICABLE = [2365];
export const NOT_ASSIGNABLE = [2322, 2345, 2769];
export const MISSING_PROPERTIES = [2739, 2740, 2741];
/** In a comparison, or in a `case`. */
export const TYPES_DO_NOT_OVERLAP = [2367, 2678];
export const NOT_ITERABLE = [2488];
export const WRONG_ARGUMENT_COUNT = [2554];
export const POSSIBLY_NULLISH = [2531, 2532, 2533, 18047, 18048, 18049];
export const OF_TYPE_UNKNOWN = [2571, 18046];
export const AWAIT_OUTSIDE_ASYNC = [1308];
export const EXTENDS_SEVERAL_CLASSES = [1174];

/** TypeScript numbers its complaints about an implicit `any` from 7000. */
export const isImplicitAny = (code: number): boolean => code >= 7000 && code < 7100;
