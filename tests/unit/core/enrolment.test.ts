// One file, so that the test CA and the libraries are loaded once.
import './enrolment/requests.ts';
import './enrolment/responses.ts';
import './enrolment/subjects.ts';
