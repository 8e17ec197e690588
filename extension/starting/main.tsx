/** It must leave its thread idle: Chromium ends its start only once a visible page is. */
import {showPage} from '../own/page.tsx';

showPage({title: 'startingTitle', lead: 'startingLead', sections: []});
