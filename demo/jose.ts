/** The part of jose that the keys page uses, unmodified. The build bundles it as site/jose.js. */
export {base64url, decodeJwt, jwtVerify, SignJWT} from 'jose';
