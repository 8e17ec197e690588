/** Fixed by manifest.json: Chrome derives its id from `key`. */
export const CHROME_EXTENSION_ID = 'moeamgifikbnblggfbbdkhengmomcgdp';
export const FIREFOX_EXTENSION_ID = 'cardsign@cardsign.org';
