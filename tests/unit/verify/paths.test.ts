// One process for all, since loading and warming up the ASN.1 library costs more than most of these tests.
import './paths/anchors.ts';
import './paths/bridge.ts';
import './paths/names.ts';
import './paths/pkits.ts';
import './paths/rules.ts';
