// Made by "npm run api-types". Do not edit.
export interface paths {
    "/api/v1/objects": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List and search objects */
        get: operations["Objects_list"];
        put?: never;
        /** Deposit an object */
        post: operations["Objects_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read an object */
        get: operations["Objects_read"];
        put?: never;
        post?: never;
        /** Delete an object, or purge it for good */
        delete: operations["Objects_delete"];
        options?: never;
        head?: never;
        /** Change label, state, owner or home */
        patch: operations["Objects_change"];
        trace?: never;
    };
    "/api/v1/objects/{pid}/rights": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read an object's own rights */
        get: operations["Objects_readRights"];
        /** Replace an object's rights */
        put: operations["Objects_setRights"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/datastreams/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read the bytes, with Range and conditional requests */
        get: operations["Datastreams_read"];
        /** Add (201) or replace a datastream */
        put: operations["Datastreams_put"];
        post?: never;
        /** Remove a datastream; earlier versions keep it */
        delete: operations["Datastreams_remove"];
        options?: never;
        head?: never;
        /** Change a datastream's label or state */
        patch: operations["Datastreams_describe"];
        trace?: never;
    };
    "/api/v1/objects/{pid}/disseminators/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get a preview or another view of the content */
        get: operations["Disseminators_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/annotations": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read ANNOTATIONS as JSON */
        get: operations["Annotations_read"];
        /** Replace all the annotations */
        put: operations["Annotations_replace"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/description": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read the description in plain fields, with a citation */
        get: operations["Metadata_display"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/metadata/{format}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read the description in a format, whichever record the object has */
        get: operations["Metadata_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/citations": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Cite up to 1000 objects, named by their PIDs or by a search */
        get: operations["Citations_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/fields": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the fields of a model, with all that it inherits */
        get: operations["Fields_declared"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/fields/check": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Check values for a deposit, and list the required fields that they lack */
        post: operations["Fields_check"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/fields": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read the values of an object's fields */
        get: operations["Fields_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        /** Add, set, remove or replace values; all else in the record stays */
        patch: operations["Fields_change"];
        trace?: never;
    };
    "/api/v1/objects/{pid}/fields/uncovered": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List what the record holds that no field shows */
        get: operations["Fields_uncovered"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/identifiers": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List an object's identifiers, wherever they are stored */
        get: operations["Identifiers_list"];
        put?: never;
        /** Reserve a DOI or a Handle, and register it for good once the object is public */
        post: operations["Identifiers_add"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/tombstone": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Withhold the tombstone of an object with a registered identifier, or release it (admins) */
        put: operations["Identifiers_withhold"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/members": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the members in order */
        get: operations["Members_list"];
        /** Reorder the members; those left out follow */
        put: operations["Members_reorder"];
        /** Add members, or move them to a position */
        post: operations["Members_add"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/members/{member}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Remove a member; the object itself stays */
        delete: operations["Members_remove"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/collections": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the Collections and Containers that an object is in */
        get: operations["Members_holders"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/grants": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read the roles that an object gives */
        get: operations["Teams_readGrants"];
        /** Replace the roles that an object gives */
        put: operations["Teams_setGrants"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/deposit-rules": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read a Collection's review and agreement */
        get: operations["Teams_readRules"];
        /** Replace a Collection's review and agreement */
        put: operations["Teams_setRules"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/homes": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the Collections that the caller may deposit into */
        get: operations["Teams_listHomes"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/holds": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the holds on the caller's own objects */
        get: operations["Teams_listHolds"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/hold": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Put an object on hold (admins) */
        put: operations["Teams_hold"];
        post?: never;
        /** Lift a hold (admins) */
        delete: operations["Teams_lift"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/access": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell who can see, read and edit an object, and why */
        get: operations["AccessOverview_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/reviews": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List what waits for review in the homes that the caller curates */
        get: operations["Reviews_queue"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/review": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read an object's review, with its notes and what was agreed to */
        get: operations["Reviews_read"];
        put?: never;
        /** Submit a draft, withdraw it, return it or approve it */
        post: operations["Reviews_act"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/links": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List an object's share links, the latest first */
        get: operations["ShareLinks_list"];
        put?: never;
        /** Make a share link */
        post: operations["ShareLinks_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/links/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Revoke a share link */
        delete: operations["ShareLinks_revoke"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/access-requests": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Ask to read a restricted object */
        post: operations["AccessRequests_ask"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/access-requests": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the requests for objects that the caller may share */
        get: operations["AccessRequests_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/access-requests/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Grant a request, which makes a share link, or decline it */
        post: operations["AccessRequests_decide"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/versions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the versions, oldest first */
        get: operations["Versions_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/versions/{version}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read the object as it was */
        get: operations["Versions_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/versions/{version}/restore": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Bring back content and description, as a new version */
        post: operations["Versions_restore"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/editions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List an object's editions, oldest first and with itself */
        get: operations["Editions_list"];
        put?: never;
        /** Make a draft that succeeds an object, with its description, files and members */
        post: operations["Editions_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/editions/newest": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read the newest edition of an object, also of a deleted one */
        get: operations["Editions_newest"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/search": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Find words inside an object and its members */
        get: operations["Reading_search"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/pages": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the pages of a Book, a PDF or a picture */
        get: operations["Reading_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/pages/{page}/text": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read a page's text, with its words' boxes */
        get: operations["Reading_pageText"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/sections": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read a document's text in sections */
        get: operations["Reading_sections"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/contents": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read the table of contents, the page labels and the reading direction */
        get: operations["Reading_readContents"];
        /** Replace the table of contents, the page labels and the reading direction */
        put: operations["Reading_replaceContents"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/relations": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List relations from and to an object */
        get: operations["Relations_list"];
        put?: never;
        /** Add a relation */
        post: operations["Relations_add"];
        /** Remove the relation named in the query or in a JSON body */
        delete: operations["Relations_remove"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/link": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read a Resource's link without following it */
        get: operations["ResourceLink_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/oais": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read all its preservation information */
        get: operations["Oais_read"];
        /** Add statements to several parts */
        put: operations["Oais_add"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/oais/network": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read its whole representation network */
        get: operations["Oais_network"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/oais/pds4": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read a PDS4 label for its files */
        get: operations["Oais_pds4"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/oais/{part}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read one part */
        get: operations["Oais_readPart"];
        /** Add a statement, or a list of them, to one part */
        put: operations["Oais_addToPart"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/oais/{part}/{statement}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Withdraw a statement */
        delete: operations["Oais_withdraw"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/facets": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the facets that the models declare */
        get: operations["Facets_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/facets/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List a facet's values among what a search finds, the most frequent first */
        get: operations["Facets_values"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/fixity": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Check every stored byte of an object now */
        post: operations["Fixity_check"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/audit": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read the audit's coverage and progress */
        get: operations["Fixity_status"];
        put?: never;
        /** Have every object checked */
        post: operations["Fixity_start"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/audit/failures": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List what failed its last check */
        get: operations["Fixity_failures"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/formats": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Count the files that you may read, by format */
        get: operations["Formats_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/formats/unexplained": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the files without representation information */
        get: operations["Formats_unexplained"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/bags": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Deposit a bag, or import an archival package */
        post: operations["Bags_submit"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/bag": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Download an object, with its members, as a bag */
        get: operations["Bags_download"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/deliveries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Make one Book or Container of a folder as it was delivered */
        post: operations["Deliveries_take"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/tree": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the members with the paths and sizes of their files */
        get: operations["Tree_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/zip": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Download the files that the caller may read, under their own paths */
        get: operations["Tree_zip"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/sheets": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Download your objects as CSV */
        get: operations["Sheets_download"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/sheets/columns": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the columns that a header can be mapped to */
        get: operations["Sheets_columns"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/sheets/check": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Check a sheet, and say what its rows would do */
        post: operations["Sheets_check"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/sheets/rows": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Deposit a row, or bring its object up to date. As a form, it is the parts "row" and "file" */
        post: operations["Sheets_apply"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/sheets/rows/bulk": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Deposit several rows side by side. The form has the part "rows", and files named by their rows: "0", "1" and so on */
        post: operations["Sheets_applyAll"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/batches": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List your batches, or for an admin everybody's, latest first */
        get: operations["Batches_list"];
        put?: never;
        /** Change many objects, or preview that. It goes on as a task */
        post: operations["Batches_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/batches/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read a batch's progress and each object's outcome */
        get: operations["Batches_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/batches/{id}/undo": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Start a batch that takes this one back, and keeps later edits */
        post: operations["Batches_undo"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/batches/{id}/stop": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Stop a batch. What it has changed stays */
        post: operations["Batches_stop"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/ocr/languages": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the languages that OCR reads here */
        get: operations["Ocr_languages"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/uploads/{id}/text": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell whether a finished upload is a picture, or a PDF with pages that have no text */
        get: operations["Ocr_ofUpload"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/ocr": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell how far an object's last OCR has come */
        get: operations["Ocr_read"];
        put?: never;
        /** Recognise the text of the pages that have none */
        post: operations["Ocr_start"];
        /** Stop an object's OCR; what it has stored stays */
        delete: operations["Ocr_stop"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/jobs/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read the progress or the result of long work */
        get: operations["Jobs_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/tasks": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the background work that waits or has failed */
        get: operations["Tasks_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/tasks/retry": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Try tasks again now: one, those of a kind, or all that have had a failed attempt */
        post: operations["Tasks_retry"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/aggregators/{aggregator}/refusals": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the public objects that an aggregator would refuse, with the reasons */
        get: operations["Aggregators_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/statistics": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read views and downloads, as JSON or CSV */
        get: operations["Statistics_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/events": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List events in order; with "Accept: text/event-stream", follow them */
        get: operations["Events_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/webhooks": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the webhooks */
        get: operations["Webhooks_list"];
        put?: never;
        /** Register a webhook */
        post: operations["Webhooks_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/webhooks/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read a webhook, with how its deliveries go */
        get: operations["Webhooks_read"];
        put?: never;
        post?: never;
        /** Remove a webhook */
        delete: operations["Webhooks_remove"];
        options?: never;
        head?: never;
        /** Change a webhook, and try it again now */
        patch: operations["Webhooks_change"];
        trace?: never;
    };
    "/api/v1/models": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the content models */
        get: operations["Models_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/models/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read a content model */
        get: operations["Models_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/models/{id}/descriptor": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read a content model as a PAIS descriptor */
        get: operations["Models_descriptor"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/vocabularies": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the vocabularies */
        get: operations["Vocabularies_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/vocabularies/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read about a vocabulary */
        get: operations["Vocabularies_read"];
        /** Load or replace a vocabulary: SKOS in Turtle or RDF/XML, or a sheet */
        put: operations["Vocabularies_load"];
        post?: never;
        /** Remove a vocabulary. Records keep their terms */
        delete: operations["Vocabularies_remove"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/vocabularies/{id}/terms": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Find a vocabulary's terms */
        get: operations["Vocabularies_terms"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/authorities": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the outside authorities */
        get: operations["Authorities_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/authorities/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Name a reconciliation service, and the fields that it serves */
        put: operations["Authorities_put"];
        post?: never;
        /** Stop asking an authority */
        delete: operations["Authorities_remove"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/fields/{id}/suggestions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Suggest values for a field */
        get: operations["Suggestions_suggest"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/uploads/{id}/embedded": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read what a finished upload says about itself */
        get: operations["Embedded_ofUpload"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/embedded": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read what an object's file says about itself */
        get: operations["Embedded_ofObject"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/captions": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List an object's captions */
        get: operations["Captions_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/captions/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get captions as WebVTT */
        get: operations["Captions_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/recordings": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List an object's recording, or those in a Container, with their captions */
        get: operations["Captions_recordings"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/table": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read rows of a CSV or TSV file */
        get: operations["FileViews_table"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/entries": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the files in a ZIP */
        get: operations["FileViews_entries"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/objects/{pid}/drawing": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Get an SVG drawn as a PNG */
        get: operations["FileViews_drawing"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/users": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the accounts (admins) */
        get: operations["Users_list"];
        put?: never;
        /** Make an account (admins) */
        post: operations["Users_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/users/{username}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read an account */
        get: operations["Users_read"];
        put?: never;
        post?: never;
        /** Disable an account (admins); its name stays taken */
        delete: operations["Users_disable"];
        options?: never;
        head?: never;
        /** Change an account */
        patch: operations["Users_change"];
        trace?: never;
    };
    "/api/v1/users/{username}/usage": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read how many bytes an account's objects hold, and may hold */
        get: operations["Users_usage"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/users/{username}/password": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Set a password, and end the account's other sessions */
        put: operations["Users_setPassword"];
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/forgotten-password": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Ask for a link to set a password; the answer is the same whether there is such an account or not */
        post: operations["PasswordLinks_forgot"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/new-password": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Set a password with the token of such a link, or of an invitation */
        post: operations["PasswordLinks_use"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/users/{username}/invitation": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        /** Make a link with which a user sets their password, and mail it (admins) */
        post: operations["PasswordLinks_invite"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/users/{username}/handover": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell how far the handover of an account's objects is (admins) */
        get: operations["Handovers_read"];
        put?: never;
        /** Give all of an account's objects to another, in the background (admins) */
        post: operations["Handovers_start"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/principals": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Find the people, groups or units that rights can name, best match first */
        get: operations["Principals_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/groups": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the groups */
        get: operations["Groups_list"];
        put?: never;
        /** Make a group (admins) */
        post: operations["Groups_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/groups/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read a group */
        get: operations["Groups_read"];
        put?: never;
        post?: never;
        /** Delete a group (admins); its name stays taken */
        delete: operations["Groups_delete"];
        options?: never;
        head?: never;
        /** Change the label or replace the members (admins) */
        patch: operations["Groups_change"];
        trace?: never;
    };
    "/api/v1/groups/{name}/members/{username}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        /** Add a member (admins) */
        put: operations["Groups_addMember"];
        post?: never;
        /** Remove a member (admins) */
        delete: operations["Groups_removeMember"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/tokens": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List your API tokens */
        get: operations["Tokens_list"];
        put?: never;
        /** Make an API token */
        post: operations["Tokens_create"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/tokens/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Revoke an API token */
        delete: operations["Tokens_revoke"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/users/{username}/tokens": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List an account's API tokens (admins, and its user) */
        get: operations["UserTokens_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/users/{username}/tokens/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        get?: never;
        put?: never;
        post?: never;
        /** Revoke an account's API token (admins, and its user) */
        delete: operations["UserTokens_revoke"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/session": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell who is calling */
        get: operations["Session_read"];
        put?: never;
        /** Sign in, with a JSON body or HTTP Basic, and get a cookie */
        post: operations["Session_start"];
        /** Sign out */
        delete: operations["Session_end"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/health": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell that the server, its database and its storage are ready */
        get: operations["Health_read[0]"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/health/ready": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell that the server, its database and its storage are ready */
        get: operations["Health_read[1]"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/health/live": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Tell that the process answers */
        get: operations["Health_live"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/uploads": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List your uploads that are in no object yet */
        get: operations["Uploads_list"];
        put?: never;
        /** Begin an upload (tus 1.0) */
        post: operations["Uploads_begin"];
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/uploads/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read an upload's progress and type */
        get: operations["Uploads_read"];
        put?: never;
        post?: never;
        /** Discard an upload */
        delete: operations["Uploads_discard"];
        options?: never;
        head?: never;
        /** Send more of an upload (tus 1.0); HEAD tells from where */
        patch: operations["Uploads_append"];
        trace?: never;
    };
    "/api/v1/uploads/{id}/thumbnail": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** See a finished upload; an icon if it shows nothing */
        get: operations["Uploads_thumbnail"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/uploads/{id}/check": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Try whether a finished upload can be shown */
        get: operations["Uploads_check"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/deposits": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** List the deposits that you began in the pages, latest first */
        get: operations["Deposits_list"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/deposits/{id}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read what was entered for a deposit */
        get: operations["Deposits_read"];
        /** Keep what was entered for a deposit; 412 if it was saved from elsewhere meanwhile */
        put: operations["Deposits_save"];
        post?: never;
        /** Discard a deposit with its uploads; objects made of it stay */
        delete: operations["Deposits_discard"];
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
    "/api/v1/pages/{name}": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        /** Read one of the institution's own pages */
        get: operations["Site_read"];
        put?: never;
        post?: never;
        delete?: never;
        options?: never;
        head?: never;
        patch?: never;
        trace?: never;
    };
}
export type webhooks = Record<string, never>;
export interface components {
    schemas: {
        DigitalObject: {
            pid: string;
            label: string;
            model: string;
            /** @enum {string} */
            state: "Active" | "Inactive" | "Deleted";
            owner: string;
            version: number;
            created: string;
            createdBy: string;
            lastModified: string;
            lastModifiedBy: string;
            /**
             * @description As it is now, with the rules of Containers and Rights objects.
             * @enum {string}
             */
            access: "open" | "restricted" | "private";
            openFrom?: string;
            /** @description Whether a visitor finds it. A member of a draft Container is Active, but not public. */
            public: boolean;
            /** @description The record's first title in each language that it states. */
            titles?: {
                value: string;
                language: string;
            }[];
            /** @description Its place in its Container's tree, such as raw/2023/data.csv. */
            path?: string;
            /** @description Whether a visitor can ask to read it. */
            takesRequests?: boolean;
            permissions: components["schemas"]["Permissions"];
            /** @description This and the rest are for those who may inspect it. */
            home?: string;
            /** @description Whether it allows requests itself, also for what is in it. */
            accessRequests?: boolean;
            /** @description With its last step. */
            review?: {
                /** @enum {string} */
                action: "submit" | "withdraw" | "return" | "approve";
                by: string;
                time: string;
                note?: string;
                /** @enum {string} */
                state: "submitted" | "withdrawn" | "returned" | "approved";
            };
            /** @description Its own, or its Container's. */
            hold?: components["schemas"]["Hold"];
            /** @description Those that the caller may read. */
            datastreams: components["schemas"]["Datastream"][];
            /** @description Datastreams that are made for each request. */
            generated: {
                id: string;
                url: string;
            }[];
            disseminators: {
                name: string;
                url: string;
            }[];
            iiif: {
                manifest?: string;
                image?: string;
            };
            /** @description For those who may read the content. */
            derivatives?: {
                /** @enum {string} */
                state: "none" | "pending" | "ready" | "failed";
                reason?: string;
                /** @description Fonts that a PDF does not embed and that none of the server's can replace. Previews lack some of their text. */
                missingFonts?: string[];
            };
        };
        Permissions: {
            readContent: boolean;
            /** @description Read its history, rights, grants and private datastreams. */
            inspect: boolean;
            edit: boolean;
            /** @description The same as edit. */
            manage: boolean;
            /** @description Submit it for review, or withdraw it, as its state allows. */
            submit: boolean;
            /** @description Set its rights, and delete it. */
            prepare: boolean;
            publish: boolean;
            share: boolean;
            /** @description Make it an object's home, if it is a Collection. */
            deposit: boolean;
        };
        Hold: {
            reason: string;
            by: string;
            time: string;
        };
        Datastream: {
            id: string;
            label: string;
            /** @enum {string} */
            state: "Active" | "Inactive" | "Deleted";
            mimeType: string;
            pronom?: string;
            /** @description It failed its last fixity check, and is not served. */
            damaged?: boolean;
            size: number | null;
            filename: string | null;
            digest: string | null;
            /** @description Where an external datastream is. It has no size and no digest. */
            url?: string;
            created: string;
            lastModified: string;
            lastModifiedBy: string;
            /** @description Of text that the server's OCR made. */
            recognised?: {
                engine: string;
                version: string;
                languages: string[];
            };
            /** @description Of OCTETS and WEBVERSION, once they have been inspected. */
            technical?: {
                width?: number;
                height?: number;
                /** @enum {string} */
                unit?: "px" | "pt";
                pages?: number;
                frames?: number;
                /** @description In seconds. */
                duration?: number;
                videoCodec?: string;
                audioCodec?: string;
                channels?: number;
                sampleRate?: number;
            };
        };
        Rights: {
            /** @enum {string} */
            access: "open" | "restricted" | "private";
            openFrom?: string;
            allow?: {
                user?: string;
                group?: string;
                faculty?: string;
                department?: string;
                affiliation?: string;
                until?: string;
            }[];
        };
        Annotation: {
            id: string;
            x: number;
            y: number;
            w: number;
            h: number;
            page: number;
            title: string;
            category: string;
            text: string;
        };
        Description: {
            titles: {
                value: string;
                language?: string;
            }[];
            people: {
                name: string;
                /** @description A MARC relator code, or a word. */
                role: string;
                isCreator: boolean;
                orcid?: string;
                affiliation?: string;
            }[];
            descriptions: {
                value: string;
                language?: string;
            }[];
            keywords: string[];
            types: string[];
            dates: string[];
            /** @description The one to cite. */
            date?: string;
            languages: string[];
            licences: string[];
            rights: string[];
            publishers: string[];
            sources: string[];
            coverage: string[];
            carriers: string[];
            locations: string[];
            identifiers: string[];
            /** @description The identifiers, with the address of each DOI and Handle. */
            identifierLinks: {
                text: string;
                url?: string;
            }[];
            /** @description The one to cite, without a prefix. */
            doi?: string;
            /** @description The persistent link. */
            url: string;
            citation: string;
            /** @description Those that have values, in the order of their declaration. */
            fields: {
                id: string;
                /** @enum {string} */
                kind: "text" | "longtext" | "agent" | "date" | "term" | "place" | "identifier" | "url" | "number";
                /** @description By language. */
                label: {
                    [key: string]: string;
                };
                /** @description The name of the facet that its values feed. */
                facet?: string;
                /** @description Only those who may inspect the object read it. */
                private: boolean;
                values: {
                    /** @description The text, a term's label, a date, a number or an identifier. */
                    text?: string;
                    /** @description Of the text. */
                    language?: string;
                    /** @description Of a title. */
                    subtitle?: string;
                    /** @description Of a term, a place or an agent. */
                    iri?: string;
                    /** @description Of an agent: a MARC relator code. */
                    role?: string;
                    /** @description Of a person. */
                    given?: string;
                    /** @description Of a person. */
                    family?: string;
                    /** @description Of an organisation, or of a person whose name is not split. */
                    name?: string;
                    /** @description Of an agent: person or organization. */
                    type?: string;
                    /** @description Of a person. */
                    orcid?: string;
                    /** @description Of a person. */
                    affiliation?: string;
                    /** @description Of a place, in decimal degrees. */
                    latitude?: string;
                    /** @description Of a place, in decimal degrees. */
                    longitude?: string;
                    /** @description Of an identifier, such as doi. */
                    scheme?: string;
                    /** @description Of a link, whose text is its label. */
                    url?: string;
                    /** @description The text in further languages. */
                    translations?: {
                        text: string;
                        language?: string;
                    }[];
                    facetValue?: string;
                }[];
            }[];
        };
        Field: {
            id: string;
            /** @enum {string} */
            kind: "text" | "longtext" | "agent" | "date" | "term" | "place" | "identifier" | "url" | "number";
            /** @description By language. */
            label: {
                [key: string]: string;
            };
            hint?: {
                [key: string]: string;
            };
            /** @description Where the record holds its values. New ones go under the first. */
            keys: string[];
            /** @description The @type of the node that holds a new value. */
            type?: string;
            /** @description New values are bare strings: they have no language and no IRI. */
            plain: boolean;
            repeat: boolean;
            /** @description An object is not published without it. */
            required: boolean;
            /** @description Only those who may inspect the object read it. */
            private: boolean;
            /** @description Forms show it at once. */
            common: boolean;
            /** @description The name of the facet that its values feed. */
            facet?: string;
            /** @description For an agent, the vocabulary is the role's. */
            vocabulary?: string;
            /** @description A vocabulary that the declaration lists itself. */
            terms?: {
                label: {
                    [key: string]: string;
                };
                iri?: string;
            }[];
            dc?: string;
            qdc?: string;
        };
        /** @description Null or empty text stands for a part that is absent. */
        ValueParts: {
            /** @description The text, a term's label, a date, a number or an identifier. */
            text?: (string | number) | null;
            /** @description Of the text. */
            language?: (string | number) | null;
            /** @description Of a title. */
            subtitle?: (string | number) | null;
            /** @description Of a term, a place or an agent. */
            iri?: (string | number) | null;
            /** @description Of an agent: a MARC relator code. */
            role?: (string | number) | null;
            /** @description Of a person. */
            given?: (string | number) | null;
            /** @description Of a person. */
            family?: (string | number) | null;
            /** @description Of an organisation, or of a person whose name is not split. */
            name?: (string | number) | null;
            /** @description Of an agent: person or organization. */
            type?: (string | number) | null;
            /** @description Of a person. */
            orcid?: (string | number) | null;
            /** @description Of a person. */
            affiliation?: (string | number) | null;
            /** @description Of a place, in decimal degrees. */
            latitude?: (string | number) | null;
            /** @description Of a place, in decimal degrees. */
            longitude?: (string | number) | null;
            /** @description Of an identifier, such as doi. */
            scheme?: (string | number) | null;
            /** @description Of a link, whose text is its label. */
            url?: (string | number) | null;
            translations?: {
                text: string;
                language?: string;
            }[] | null;
        };
        FieldValues: {
            [key: string]: components["schemas"]["FieldValue"][];
        };
        FieldValue: {
            /** @description The text, a term's label, a date, a number or an identifier. */
            text?: string;
            /** @description Of the text. */
            language?: string;
            /** @description Of a title. */
            subtitle?: string;
            /** @description Of a term, a place or an agent. */
            iri?: string;
            /** @description Of an agent: a MARC relator code. */
            role?: string;
            /** @description Of a person. */
            given?: string;
            /** @description Of a person. */
            family?: string;
            /** @description Of an organisation, or of a person whose name is not split. */
            name?: string;
            /** @description Of an agent: person or organization. */
            type?: string;
            /** @description Of a person. */
            orcid?: string;
            /** @description Of a person. */
            affiliation?: string;
            /** @description Of a place, in decimal degrees. */
            latitude?: string;
            /** @description Of a place, in decimal degrees. */
            longitude?: string;
            /** @description Of an identifier, such as doi. */
            scheme?: string;
            /** @description Of a link, whose text is its label. */
            url?: string;
            /** @description The text in further languages. */
            translations?: {
                text: string;
                language?: string;
            }[];
        };
        FieldChange: {
            /** @enum {string} */
            op: "add";
            field: string;
            value: string | number | components["schemas"]["ValueParts"];
        } | {
            /** @enum {string} */
            op: "set";
            field: string;
            /** @description Without it, the first value, which is added if need be. */
            where?: string | number | components["schemas"]["MatchedParts"];
            value: string | number | components["schemas"]["ValueParts"];
        } | {
            /** @enum {string} */
            op: "remove";
            field: string;
            /** @description Without it, all values. */
            where?: string | number | components["schemas"]["MatchedParts"];
        } | {
            /** @enum {string} */
            op: "replace";
            field: string;
            find: string;
            with: string;
        } | {
            /** @enum {string} */
            op: "move";
            field: string;
            where: string | number | components["schemas"]["MatchedParts"];
            /** @description Its place among the values, from 0. An agent moves within its role. */
            to: number;
        };
        MatchedParts: {
            /** @description The text, a term's label, a date, a number or an identifier. */
            text?: (string | number) | null;
            /** @description Of the text. */
            language?: (string | number) | null;
            /** @description Of a title. */
            subtitle?: (string | number) | null;
            /** @description Of a term, a place or an agent. */
            iri?: (string | number) | null;
            /** @description Of an agent: a MARC relator code. */
            role?: (string | number) | null;
            /** @description Of a person. */
            given?: (string | number) | null;
            /** @description Of a person. */
            family?: (string | number) | null;
            /** @description Of an organisation, or of a person whose name is not split. */
            name?: (string | number) | null;
            /** @description Of an agent: person or organization. */
            type?: (string | number) | null;
            /** @description Of a person. */
            orcid?: (string | number) | null;
            /** @description Of a person. */
            affiliation?: (string | number) | null;
            /** @description Of a place, in decimal degrees. */
            latitude?: (string | number) | null;
            /** @description Of a place, in decimal degrees. */
            longitude?: (string | number) | null;
            /** @description Of an identifier, such as doi. */
            scheme?: (string | number) | null;
            /** @description Of a link, whose text is its label. */
            url?: (string | number) | null;
            translations?: {
                text: string;
                language?: string;
            }[] | null;
        };
        Identifiers: {
            items: components["schemas"]["Identifier"][];
            /** @description What is registered when the object becomes public. For those who may inspect it. */
            onPublishing?: ("doi" | "handle")[];
            /** @enum {boolean} */
            tombstoneWithheld?: true;
        };
        Identifier: {
            /** @description doi, handle, urn, or the scheme that was given with it. */
            type?: string;
            value: string;
            /** @description Of a DOI or a Handle. */
            url?: string;
            /** @enum {string} */
            source: "registration" | "record" | "relation" | "statement";
            /**
             * @description Of one that this repository looks after. This and the rest are for those who may inspect.
             * @enum {string}
             */
            state?: "reserved" | "registered" | "hidden";
            /** @description By the service's last answer. */
            resolves?: boolean;
            /**
             * @description Whether the service knows of that state, and of the present description.
             * @enum {string}
             */
            sync?: "done" | "pending" | "failed" | "refused" | "off";
            /** @description The last failure, or the service's refusal. */
            error?: string;
            /** @description Of the last answer or failure. */
            time?: string;
        };
        ObjectSummary: {
            pid: string;
            label: string;
            model: string;
            /** @enum {string} */
            state: "Active" | "Inactive" | "Deleted";
            owner: string;
            version: number;
            created: string;
            createdBy: string;
            lastModified: string;
            lastModifiedBy: string;
            /**
             * @description As it is now, with the rules of Containers and Rights objects.
             * @enum {string}
             */
            access: "open" | "restricted" | "private";
            openFrom?: string;
            /** @description Whether a visitor finds it. A member of a draft Container is Active, but not public. */
            public: boolean;
            /** @description The record's first title in each language that it states. */
            titles?: {
                value: string;
                language: string;
            }[];
            /** @description Its place in its Container's tree, such as raw/2023/data.csv. */
            path?: string;
            /** @description Whether a visitor can ask to read it. */
            takesRequests?: boolean;
            permissions: components["schemas"]["Permissions"];
            /** @description This and the rest are for those who may inspect it. */
            home?: string;
            /** @description Whether it allows requests itself, also for what is in it. */
            accessRequests?: boolean;
            /** @description With its last step. */
            review?: {
                /** @enum {string} */
                action: "submit" | "withdraw" | "return" | "approve";
                by: string;
                time: string;
                note?: string;
                /** @enum {string} */
                state: "submitted" | "withdrawn" | "returned" | "approved";
            };
            /** @description Its own, or its Container's. */
            hold?: components["schemas"]["Hold"];
        };
        Grants: {
            items: components["schemas"]["Grant"][];
            /** @description Given in another repository. They hold nothing here. */
            foreign?: components["schemas"]["Grant"][];
        };
        Grant: {
            user?: string;
            group?: string;
            faculty?: string;
            department?: string;
            affiliation?: string;
            until?: string;
            /** @enum {string} */
            role: "viewer" | "contributor" | "editor" | "curator";
        };
        DepositRules: {
            review: boolean;
            agreement?: string;
            /** @description To register for all that is published in it. */
            identifiers?: ("doi" | "handle")[];
        };
        Home: {
            pid: string;
            label: string;
            model: string;
            /** @enum {string} */
            state: "Active" | "Inactive" | "Deleted";
            owner: string;
            version: number;
            created: string;
            createdBy: string;
            lastModified: string;
            lastModifiedBy: string;
            /**
             * @description As it is now, with the rules of Containers and Rights objects.
             * @enum {string}
             */
            access: "open" | "restricted" | "private";
            openFrom?: string;
            /** @description Whether a visitor finds it. A member of a draft Container is Active, but not public. */
            public: boolean;
            /** @description The record's first title in each language that it states. */
            titles?: {
                value: string;
                language: string;
            }[];
            /** @description Its place in its Container's tree, such as raw/2023/data.csv. */
            path?: string;
            /** @description Whether a visitor can ask to read it. */
            takesRequests?: boolean;
            permissions: components["schemas"]["Permissions"];
            /** @description This and the rest are for those who may inspect it. */
            home?: string;
            /** @description Whether it allows requests itself, also for what is in it. */
            accessRequests?: boolean;
            /** @description With its last step. */
            review?: {
                /** @enum {string} */
                action: "submit" | "withdraw" | "return" | "approve";
                by: string;
                time: string;
                note?: string;
                /** @enum {string} */
                state: "submitted" | "withdrawn" | "returned" | "approved";
            };
            /** @description Its own, or its Container's. */
            hold?: components["schemas"]["Hold"];
            terms: {
                review: boolean;
                agreement?: string;
                /** @description To register for all that is published in it. */
                identifiers?: ("doi" | "handle")[];
                /** @description False where the caller submits a draft for review instead. */
                mayPublish: boolean;
                /** @description A curator there need not agree in order to publish. */
                isCurator: boolean;
            };
        };
        AccessOverview: {
            public: {
                see: boolean;
                read: boolean;
            };
            roles: {
                /** @enum {string} */
                kind: "user" | "group" | "faculty" | "department" | "affiliation";
                name: string;
                label: string;
                /** @enum {string} */
                role: "viewer" | "contributor" | "editor" | "curator" | "owner";
                until?: string;
                from: components["schemas"]["RuleSource"];
                /** @enum {string} */
                limit?: "account-disabled" | "account-reads" | "account-submits" | "home-reviews";
            }[];
            /** @description Someone without a role needs all of them to allow. Another object's readers are named only to its team. */
            rules: {
                from: components["schemas"]["RuleSource"];
                /** @enum {string} */
                state: "Active" | "Inactive" | "Deleted" | "missing";
                rights: components["schemas"]["Rights"];
            }[];
            reviewedBy: components["schemas"]["RuleSource"][];
            /** @description The live share links to it, or to a Container around it. */
            links: number;
        };
        /** @description The PID and the label are there if the caller may see that object. */
        RuleSource: {
            /** @enum {string} */
            as: "object" | "container" | "home" | "rights";
            pid?: string;
            label?: string;
        };
        Review: {
            /**
             * @description Null if it was never submitted.
             * @enum {string|null}
             */
            state: "submitted" | "withdrawn" | "returned" | "approved" | null;
            /** @description The latest 50, oldest first. */
            steps: {
                /** @enum {string} */
                action: "submit" | "withdraw" | "return" | "approve";
                by: string;
                time: string;
                note?: string;
            }[];
            agreed?: {
                text: string;
                by: string;
                time: string;
            };
            /** @description The home's agreement, unless that text has been agreed to. */
            toAgree?: string;
        };
        IssuedShareLink: {
            id: string;
            label: string;
            created: string;
            createdBy: string;
            expires: string | null;
            /** @description It is shown only now. */
            token: string;
            url: string;
        };
        AccessRequest: {
            id: string;
            pid: string;
            /** @description The object's. */
            label: string;
            name: string;
            /** @description As it was given. Nobody has checked whose it is. */
            email: string;
            reason: string;
            language: string;
            created: string;
            /** @enum {string} */
            state: "waiting" | "granted" | "declined";
            decided: string | null;
            decidedBy: string | null;
        };
        Version: {
            version: number;
            created: string;
            author: string;
            message: string;
            /** @description Those whose bytes it added, replaced or removed. */
            datastreams: string[];
        };
        EarlierObject: {
            pid: string;
            label: string;
            model: string;
            /** @enum {string} */
            state: "Active" | "Inactive" | "Deleted";
            owner: string;
            version: number;
            created: string;
            createdBy: string;
            lastModified: string;
            lastModifiedBy: string;
            datastreams: components["schemas"]["Datastream"][];
        };
        Editions: {
            items: {
                pid: string;
                label: string;
                model: string;
                /** @enum {string} */
                state: "Active" | "Inactive" | "Deleted";
                owner: string;
                version: number;
                created: string;
                createdBy: string;
                lastModified: string;
                lastModifiedBy: string;
                /**
                 * @description As it is now, with the rules of Containers and Rights objects.
                 * @enum {string}
                 */
                access: "open" | "restricted" | "private";
                openFrom?: string;
                /** @description Whether a visitor finds it. A member of a draft Container is Active, but not public. */
                public: boolean;
                /** @description The record's first title in each language that it states. */
                titles?: {
                    value: string;
                    language: string;
                }[];
                /** @description Its place in its Container's tree, such as raw/2023/data.csv. */
                path?: string;
                /** @description Whether a visitor can ask to read it. */
                takesRequests?: boolean;
                permissions: components["schemas"]["Permissions"];
                /** @description This and the rest are for those who may inspect it. */
                home?: string;
                /** @description Whether it allows requests itself, also for what is in it. */
                accessRequests?: boolean;
                /** @description With its last step. */
                review?: {
                    /** @enum {string} */
                    action: "submit" | "withdraw" | "return" | "approve";
                    by: string;
                    time: string;
                    note?: string;
                    /** @enum {string} */
                    state: "submitted" | "withdrawn" | "returned" | "approved";
                };
                /** @description Its own, or its Container's. */
                hold?: components["schemas"]["Hold"];
                doi?: string;
            }[];
            total: number;
            next: string | null;
            /** @description The PID that /{pid}/latest leads to. */
            newest: string;
            /** @description Whether the caller can make a new edition, or has begun one. */
            takesEdition: boolean;
            /** @description For its team, once a registered identifier has fixed its original files and its members. */
            fixed?: {
                /** @description What to make a new edition of: the object, or the Container around it. */
                pid: string;
                datastreams: string[];
            };
        };
        Job: {
            id: string;
            url: string;
            kind: string;
            owner: string;
            /** @enum {string} */
            state: "running" | "done" | "failed";
            started: string;
            finished?: string;
            /** @description In bytes. */
            progress: {
                step: string;
                done: number;
                total: number;
            };
            /** @description What the request would have answered. */
            result?: unknown;
            error?: {
                code: string;
                detail: string;
            } & {
                [key: string]: unknown;
            };
        };
        InsideHit: {
            /** @description The object or the member whose text it is. */
            pid: string;
            datastream: string;
            /** @description Escaped HTML, with <mark> around the match. */
            snippet: string;
            match: string;
            /** @description Through the whole object. */
            page?: number;
            pageInFile?: number;
            /** @description For a hit that is on no page and at no time. */
            section?: number;
            from: number;
            to: number;
            boxes: {
                x: number;
                y: number;
                w: number;
                h: number;
            }[];
            /** @description In seconds. */
            start?: number;
            end?: number;
        };
        ListedPage: {
            page: number;
            /** @enum {string} */
            state: "open" | "restricted" | "missing";
            label?: string;
            pid?: string;
            pageInFile?: number;
            /** @description Whether its object has any text. */
            hasText?: boolean;
        };
        PageText: {
            text: string;
            words: {
                x: number;
                y: number;
                w: number;
                h: number;
                from: number;
                to: number;
            }[];
        };
        Section: {
            datastream: string;
            section: number;
            label?: string;
            text: string;
        };
        Contents: {
            /** @enum {string} */
            direction: "left-to-right" | "right-to-left";
            items: components["schemas"]["ContentsEntry"][];
            pageLabels: {
                label: string;
                page: number;
            }[];
        };
        ContentsEntry: {
            label: string;
            page: number;
            items: components["schemas"]["ContentsEntry"][];
        };
        Relation: {
            subject: string;
            predicate: string;
            /** @description The predicate's last part. */
            name: string;
            object: string;
            literal: boolean;
            /** @enum {string} */
            direction: "outbound" | "inbound";
        };
        PreservationInformation: {
            identification: {
                pid: string;
                label: string;
                model: string;
                version: number;
                /** @description The id of its OCFL object. */
                package: string;
                repository: string;
                /** @description What the owner has added. */
                stated: components["schemas"]["Statement"][];
            };
            reference: {
                identifiers: {
                    type: string;
                    value: string;
                }[];
                /** @description What the owner has added. */
                stated: components["schemas"]["Statement"][];
            };
            provenance: {
                origin?: {
                    kind: string;
                    name: string;
                    repository?: string;
                    id: string;
                };
                events: {
                    id: string;
                    /** @enum {string} */
                    type: "ingestion" | "modification" | "transfer" | "fixity check" | "recovery";
                    time: string;
                    agent?: string;
                    version?: number;
                    detail?: string;
                    /** @enum {string} */
                    outcome: "success" | "failure" | "incomplete";
                    notes?: string[];
                    datastreams?: string[];
                }[];
                /** @description What the owner has added. */
                stated: components["schemas"]["Statement"][];
            };
            context: {
                partOf: {
                    pid: string;
                    label: string;
                    model: string;
                }[];
                relations: {
                    subject: string;
                    predicate: string;
                    object: string;
                }[];
                /** @description What the owner has added. */
                stated: components["schemas"]["Statement"][];
            };
            fixity: {
                lastCheck: components["schemas"]["FixityCheck"] | null;
                datastreams: {
                    id: string;
                    size: number;
                    digest: string;
                    /** @description Those that came with the bytes. */
                    checksums: string[];
                    /** @enum {string} */
                    status: "unchecked" | "sound" | "damaged";
                }[];
                /** @description What the owner has added. */
                stated: components["schemas"]["Statement"][];
            };
            accessRights: {
                /** @enum {string} */
                access: "open" | "restricted" | "private";
                openFrom?: string;
                licences: string[];
                /** @description The Containers and Rights objects whose rules apply too. */
                governedBy: {
                    pid: string;
                    label: string;
                    model: string;
                }[];
                /** @description Its own, for the owner and admins. */
                rights?: components["schemas"]["Rights"];
                /** @description What the owner has added. */
                stated: components["schemas"]["Statement"][];
            };
            representation: {
                model: string;
                datastreams: {
                    id: string;
                    filename?: string;
                    mimeType: string;
                    charset?: string;
                    pronom: string | null;
                    interpretedUsing: {
                        pid: string;
                        as: string;
                        /** @description Absent if the object is gone, or hidden from the caller. */
                        label?: string;
                    }[];
                }[];
                /** @description What the owner has added. */
                stated: components["schemas"]["Statement"][];
            };
        };
        Statement: {
            id: string;
            /** @enum {string} */
            part: "identification" | "reference" | "provenance" | "context" | "fixity" | "access-rights" | "representation";
            type?: string;
            value?: string;
            custodian?: string;
            from?: string;
            until?: string;
            datastream?: string;
            checksum?: string;
            digest?: string;
            interpretedUsing?: string;
            /** @enum {string} */
            as?: "structure" | "semantic" | "other";
            text?: string;
            url?: string;
            private?: boolean;
            created: string;
            createdBy: string;
        };
        FixityCheck: {
            time: string;
            /** @enum {string} */
            outcome: "passed" | "failed" | "incomplete";
            /** @description For the owner and admins. */
            faults?: components["schemas"]["Fault"][];
            /** @description The files in cold storage, which were not read. For the owner and admins. */
            unchecked?: components["schemas"]["Fault"][];
        };
        Fault: {
            code: string;
            message: string;
            digest?: string;
            datastreams?: string[];
        };
        RepresentationNetwork: {
            pid: string;
            /** @description Each once, nearest first. */
            objects: {
                pid: string;
                label: string;
                model: string;
                datastreams: {
                    id: string;
                    filename?: string;
                    mimeType: string;
                    charset?: string;
                    pronom: string | null;
                    interpretedUsing: {
                        pid: string;
                        as: string;
                        /** @description Absent if the object is gone, or hidden from the caller. */
                        label?: string;
                    }[];
                }[];
            }[];
        };
        Facet: {
            name: string;
            /** @description By language. */
            label: {
                [key: string]: string;
            };
            /** @description A vocabulary that the declaration lists itself. */
            terms?: {
                label: {
                    [key: string]: string;
                };
                iri?: string;
            }[];
        };
        Audit: {
            /** @enum {string} */
            state: "idle" | "running";
            intervalDays: number;
            bytesPerSecond: number;
            /** @description OCFL objects: also accounts, models and lists of members. */
            objects: number;
            neverChecked: number;
            /** @description Still to be checked in this round. */
            due: number;
            failed: number;
            /** @description Their last check left out files in cold storage. */
            incomplete: number;
            /** @description Since when the longest-unchecked one has been so. */
            oldest: string | null;
        };
        Receipt: {
            /** @description Of the object that holds the others. */
            pid: string;
            /** @enum {string} */
            package: "submission" | "archival";
            received: string;
            objects: {
                pid: string;
                label: string;
                model: string;
                /** @description Its path in the bag, or its PID in the repository that it came from. */
                source: string;
                /** @description An earlier package had brought it. */
                wasHere?: boolean;
                files: {
                    datastream: string;
                    path?: string;
                    size: number;
                    digest: string;
                }[];
            }[];
            warnings: string[];
        };
        DeliveryResult: {
            /** @description A dry run has none. */
            pid?: string;
            report: components["schemas"]["DeliveryReport"];
        };
        DeliveryReport: {
            /** @enum {string} */
            as: "book" | "dataset";
            /** @description What the delivery itself gives. */
            title: string;
            /** @description How many are kept. */
            files: number;
            bytes: number;
            /** @description How many were found to be right. */
            checksums: number;
            /** @description Its path. This and the next three are a book's. */
            mets?: string;
            pages?: number;
            pagesWithText?: number;
            /** @description The entries of its table of contents. */
            contents?: number;
            /** @description How many findings refuse it. */
            faults: number;
            /** @description Of all findings, by their kind. */
            counts: {
                [key: string]: number;
            };
            /** @description The first 200 of each kind. */
            findings: components["schemas"]["DeliveryFinding"][];
        };
        DeliveryFinding: {
            /** @enum {string} */
            kind: "missing-page" | "wrong-checksum" | "damaged-image" | "missing-file" | "gap" | "other-scan" | "unnamed-file" | "not-fetched" | "not-checked" | "left-out";
            /** @description Whether it stops the delivery, unless "acceptFaults" is given. */
            refuses: boolean;
            /** @description Of the file, or as the delivery names it. */
            path?: string;
            /** @description From 1. */
            page?: number;
            /** @description What stands before and after a gap. */
            between?: string[];
            detail: string;
        };
        TreeMember: {
            pid: string;
            /** @description Its label, if it has no path. */
            path: string;
            /** @description Its datastreams that are files, as far as the caller may read them. */
            files: {
                id: string;
                path: string;
                size: number;
            }[];
        };
        CheckedSheet: {
            /** @description In the order in which to send them. */
            rows: {
                /**
                 * @description A deleted object is skipped.
                 * @enum {string}
                 */
                outcome: "created" | "updated" | "unchanged" | "skipped";
                pid?: string;
                /** @description Of the file that the object has. */
                digest?: string;
                /** @description Its number in the sheet. A holder that a cell only names has the number of that cell. */
                row: number;
                /** @description By the names of their columns. */
                cells: {
                    [key: string]: string;
                };
                /** @description Of the object that it changes. */
                label?: string;
                /** @description What that object has now, in the columns that change. */
                before?: {
                    [key: string]: string;
                };
                /** @description The object has a file of that name, so none need be sent. */
                hasFile: boolean;
                /** @description Rows that share one must be sent in order. */
                turns: string[];
            }[];
            faults: {
                row: number;
                column: string;
                message: string;
                /** @description This and the following are as in a problem. */
                code: string;
                /** @enum {string} */
                cause?: "account-disabled" | "account-exists" | "account-reads" | "account-submits" | "account-unknown" | "agreement-changed" | "agreement-needed" | "authority-field" | "authority-unreachable" | "batch-running" | "batch-stopped" | "batch-too-large" | "cold-storage" | "contents-page" | "date-ambiguous" | "date-century" | "date-day-number" | "date-no-such-day" | "date-reversed" | "date-unreadable" | "delivery-empty" | "delivery-faults" | "delivery-no-pages" | "delivery-several-books" | "edition-members" | "edition-not-newest" | "edition-of-draft" | "edition-of-member" | "edition-would-open" | "facet-unknown" | "field-required" | "field-unknown" | "files-fixed" | "group-exists" | "group-unknown" | "handover-running" | "home-unfit" | "home-reviews" | "identifier-off" | "invalid-value" | "mail-off" | "member-cycle" | "member-model" | "ocr-language" | "ocr-no-scans" | "ocr-running" | "ocr-stopped" | "own-account" | "owner-quota" | "password-link-stale" | "request-decided" | "requests-closed" | "review-needs-home" | "review-not-draft" | "review-not-submitted" | "review-outsider" | "review-submitted" | "sheet-ambiguous-name" | "sheet-cell-without-header" | "sheet-column-twice" | "sheet-column-unknown" | "sheet-control-character" | "sheet-coordinates" | "sheet-date-order" | "sheet-day" | "sheet-embargo-past" | "sheet-embargo-without-day" | "sheet-file-needed" | "sheet-file-unwanted" | "sheet-formula" | "sheet-hidden-embargo" | "sheet-holder-deleted" | "sheet-identifier-taken" | "sheet-language" | "sheet-link-unwanted" | "sheet-mapping" | "sheet-merged-cells" | "sheet-model-fixed" | "sheet-namesake" | "sheet-no-header" | "sheet-no-holder" | "sheet-open-quote" | "sheet-pid" | "sheet-same-object" | "sheet-title-needed" | "sheet-title-too-long" | "sheet-word" | "sheet-workbook" | "sheet-would-open" | "sign-on-refused" | "sign-on-stale" | "sign-on-unreachable" | "tombstone-none" | "too-many-batches" | "too-many-citations" | "too-many-deposits" | "too-many-links" | "too-many-requests" | "too-many-visitors" | "too-many-waiting" | "undo-would-open" | "upload-expired" | "value-changed" | "vocabulary-columns" | "vocabulary-empty" | "vocabulary-format" | "vocabulary-long-label" | "vocabulary-relative-iri" | "vocabulary-row-iri" | "vocabulary-row-label" | "vocabulary-row-stray" | "vocabulary-row-title" | "vocabulary-shipped" | "vocabulary-syntax" | "vocabulary-too-large" | "years-order";
                parameters?: {
                    [key: string]: string | number;
                };
            }[];
            fileColumn: string;
            headers: {
                header: string;
                column?: string;
            }[];
        };
        PropertyChange: {
            /** @enum {string} */
            op: "set";
            /** @enum {string} */
            field: "state";
            /** @enum {string} */
            value: "Active" | "Inactive" | "Deleted";
        } | {
            /** @enum {string} */
            op: "set";
            /** @enum {string} */
            field: "rights";
            value: ("open" | "restricted" | "private") | components["schemas"]["Rights"];
        } | {
            /** @enum {string} */
            op: "set";
            /** @enum {string} */
            field: "home";
            value: string | null;
        } | {
            /** @enum {string} */
            op: "set";
            /** @enum {string} */
            field: "owner";
            value: string;
        } | {
            /** @enum {string} */
            op: "add";
            /** @enum {string} */
            field: "collection";
            value: string;
        } | {
            /** @enum {string} */
            op: "remove";
            /** @enum {string} */
            field: "collection";
            where: string;
        };
        OcrChange: {
            /** @enum {string} */
            op: "ocr";
            /** @description As GET /ocr/languages lists them, the main one first. */
            languages: string[];
        };
        Batch: {
            id: string;
            /** @enum {string} */
            kind: "changes" | "undo" | "ingest";
            owner: string;
            created?: string;
            /** @enum {string} */
            state: "running" | "done" | "failed";
            dryRun: boolean;
            changes?: (components["schemas"]["PropertyChange"] | components["schemas"]["FieldChange"] | components["schemas"]["OcrChange"])[];
            /** @description The batch that it takes back. */
            undoes?: string;
            /** @description Of the sheet or the folder. */
            name?: string;
            /** @description Why it did not come to its end. */
            error?: components["schemas"]["Refusal"];
            matched: number;
            changed: number;
            unchanged: number;
            failed: number;
            /** @description The objects that become public, open sooner, or are opened to further people. */
            opens: number;
            /** @description Of an undo: the objects in which later edits keep something from being taken back. */
            kept: number;
            items: components["schemas"]["BatchItem"][];
            next: string | null;
        };
        Refusal: {
            code: string;
            message: string;
            /** @enum {string} */
            cause?: "account-disabled" | "account-exists" | "account-reads" | "account-submits" | "account-unknown" | "agreement-changed" | "agreement-needed" | "authority-field" | "authority-unreachable" | "batch-running" | "batch-stopped" | "batch-too-large" | "cold-storage" | "contents-page" | "date-ambiguous" | "date-century" | "date-day-number" | "date-no-such-day" | "date-reversed" | "date-unreadable" | "delivery-empty" | "delivery-faults" | "delivery-no-pages" | "delivery-several-books" | "edition-members" | "edition-not-newest" | "edition-of-draft" | "edition-of-member" | "edition-would-open" | "facet-unknown" | "field-required" | "field-unknown" | "files-fixed" | "group-exists" | "group-unknown" | "handover-running" | "home-unfit" | "home-reviews" | "identifier-off" | "invalid-value" | "mail-off" | "member-cycle" | "member-model" | "ocr-language" | "ocr-no-scans" | "ocr-running" | "ocr-stopped" | "own-account" | "owner-quota" | "password-link-stale" | "request-decided" | "requests-closed" | "review-needs-home" | "review-not-draft" | "review-not-submitted" | "review-outsider" | "review-submitted" | "sheet-ambiguous-name" | "sheet-cell-without-header" | "sheet-column-twice" | "sheet-column-unknown" | "sheet-control-character" | "sheet-coordinates" | "sheet-date-order" | "sheet-day" | "sheet-embargo-past" | "sheet-embargo-without-day" | "sheet-file-needed" | "sheet-file-unwanted" | "sheet-formula" | "sheet-hidden-embargo" | "sheet-holder-deleted" | "sheet-identifier-taken" | "sheet-language" | "sheet-link-unwanted" | "sheet-mapping" | "sheet-merged-cells" | "sheet-model-fixed" | "sheet-namesake" | "sheet-no-header" | "sheet-no-holder" | "sheet-open-quote" | "sheet-pid" | "sheet-same-object" | "sheet-title-needed" | "sheet-title-too-long" | "sheet-word" | "sheet-workbook" | "sheet-would-open" | "sign-on-refused" | "sign-on-stale" | "sign-on-unreachable" | "tombstone-none" | "too-many-batches" | "too-many-citations" | "too-many-deposits" | "too-many-links" | "too-many-requests" | "too-many-visitors" | "too-many-waiting" | "undo-would-open" | "upload-expired" | "value-changed" | "vocabulary-columns" | "vocabulary-empty" | "vocabulary-format" | "vocabulary-long-label" | "vocabulary-relative-iri" | "vocabulary-row-iri" | "vocabulary-row-label" | "vocabulary-row-stray" | "vocabulary-row-title" | "vocabulary-shipped" | "vocabulary-syntax" | "vocabulary-too-large" | "years-order";
            parameters?: {
                [key: string]: string | number;
            };
        };
        BatchItem: {
            pid: string;
            label?: string;
            /** @enum {string} */
            outcome: "waiting" | "changed" | "unchanged" | "failed";
            error?: components["schemas"]["Refusal"];
            /** @enum {boolean} */
            opens?: true;
            /** @description The fields, properties and datastreams that stay as they are. */
            kept?: string[];
            /** @description In a preview, for the first 100 objects: the values that go. */
            before?: components["schemas"]["FieldValues"];
            /** @description Those that come. */
            after?: components["schemas"]["FieldValues"];
        };
        BatchSummary: {
            id: string;
            /** @enum {string} */
            kind: "changes" | "undo" | "ingest";
            owner: string;
            created?: string;
            /** @enum {string} */
            state: "running" | "done" | "failed";
            dryRun: boolean;
            changes?: (components["schemas"]["PropertyChange"] | components["schemas"]["FieldChange"] | components["schemas"]["OcrChange"])[];
            /** @description The batch that it takes back. */
            undoes?: string;
            /** @description Of the sheet or the folder. */
            name?: string;
            /** @description Why it did not come to its end. */
            error?: components["schemas"]["Refusal"];
            matched: number;
            changed: number;
            unchanged: number;
            failed: number;
            /** @description The objects that become public, open sooner, or are opened to further people. */
            opens: number;
            /** @description Of an undo: the objects in which later edits keep something from being taken back. */
            kept: number;
        };
        OcrRun: {
            id: string;
            url: string;
            kind: string;
            owner: string;
            /** @enum {string} */
            state: "running" | "done" | "failed";
            started: string;
            finished?: string;
            /** @description In pages that have no text. They are counted when its first turn begins. */
            progress: {
                /** @enum {string} */
                step: "waiting" | "reading";
                done: number;
                total: number;
            };
            result: {
                stored: number;
                /** @description They got text or another file meanwhile. */
                skipped: number;
                failed: number;
                /** @description The first 100. */
                failures: {
                    pid: string;
                    page?: number;
                    error: components["schemas"]["Refusal"];
                }[];
            };
            error?: {
                code: string;
                detail: string;
            } & {
                [key: string]: unknown;
            };
            languages: string[];
            batch?: string;
        };
        Task: {
            /** @enum {string} */
            kind: "text" | "derivatives" | "recordings" | "erase" | "uploads" | "audit" | "webhook" | "notify" | "mail" | "batch" | "handover" | "fields" | "ocr" | "doi" | "handle";
            /** @description What it is about, such as a PID or the id of a webhook. It can be empty. */
            key: string;
            /**
             * @description A task has failed after 5 attempts. It is still tried again, at least hourly.
             * @enum {string}
             */
            state: "waiting" | "failed";
            queued: string;
            /** @description How many have failed. */
            attempts: number;
            /** @description Null if it is due or running. */
            nextAttempt: string | null;
            error: string | null;
        };
        RefusedObject: {
            pid: string;
            label: string;
            model: string;
            reasons: ("openaire-title" | "openaire-creator" | "openaire-funder" | "europeana-title" | "europeana-topic" | "europeana-language" | "europeana-rights")[];
        };
        Statistics: {
            /** @description By people. */
            views: number;
            /** @description By people. */
            downloads: number;
            /** @description Once for a person, an object and an hour. */
            uniqueViews: number;
            /** @description Once for a person, an object and an hour. */
            uniqueDownloads: number;
            /** @description By scripts. */
            machineViews: number;
            /** @description By scripts. */
            machineDownloads: number;
            /** @description The days, months or years with any use, in order. */
            series: {
                /** @description By people. */
                views: number;
                /** @description By people. */
                downloads: number;
                /** @description Once for a person, an object and an hour. */
                uniqueViews: number;
                /** @description Once for a person, an object and an hour. */
                uniqueDownloads: number;
                /** @description By scripts. */
                machineViews: number;
                /** @description By scripts. */
                machineDownloads: number;
                date: string;
            }[];
            top: {
                /** @description By people. */
                views: number;
                /** @description By people. */
                downloads: number;
                /** @description Once for a person, an object and an hour. */
                uniqueViews: number;
                /** @description Once for a person, an object and an hour. */
                uniqueDownloads: number;
                /** @description By scripts. */
                machineViews: number;
                /** @description By scripts. */
                machineDownloads: number;
                pid: string;
                label: string;
            }[];
            /** @description For a page of a Book: the Book, which has its counts. */
            countedFor?: string;
        };
        Event: {
            /** @description The same in every delivery. */
            id: string;
            /** @description To go on after this event. */
            cursor: string;
            /** @enum {string} */
            type: "object.created" | "object.changed" | "object.published" | "object.withdrawn" | "object.deleted" | "object.purged" | "members.changed" | "account.changed" | "group.changed" | "fixity.passed" | "fixity.failed" | "fixity.repaired";
            time: string;
            pid?: string;
            version?: number;
            /** @description This and the rest are for those who may read the history. */
            agent?: string;
            subject?: string;
            message?: string;
            datastreams?: string[];
        };
        Webhook: {
            /** Format: uri */
            url: string;
            /** @description Empty for all. */
            types: ("object.created" | "object.changed" | "object.published" | "object.withdrawn" | "object.deleted" | "object.purged" | "members.changed" | "account.changed" | "group.changed" | "fixity.passed" | "fixity.failed" | "fixity.repaired")[];
            paused: boolean;
            id: string;
            created: string;
            createdBy: string;
            /** @description Of the last event that it has had. */
            cursor: string;
            failures: number;
            lastError: string | null;
        };
        ContentModel: {
            id: string;
            extends?: string;
            description: string;
            automatic: boolean;
            requiresTitle: boolean;
            datastreams: {
                [key: string]: {
                    description?: string;
                    /** @default 1 */
                    occurs: string;
                    formats?: {
                        mimeType?: string;
                        registry?: string;
                        id?: string;
                    }[];
                    encodings?: (string | {
                        name: string;
                        description?: string;
                    })[];
                };
            };
            members: {
                description?: string;
                models?: string[];
                /** @default 0..* */
                occurs: string;
            }[];
            relations: {
                description?: string;
                predicate: string;
                target?: string;
                pais?: {
                    target: string;
                    type: string;
                };
                /** @default 0..* */
                occurs: string;
            }[];
            disseminators: ("IMAGE_PRESENTATION" | "SOUND_PRESENTATION" | "VIDEO_PRESENTATION" | "TEXT_PRESENTATION" | "PDF_PRESENTATION" | "INDEX_REPRESENTATION" | "THUMBNAIL" | "WAVEFORM")[];
            pais?: {
                /** @enum {string} */
                kind: "collection" | "transferObject" | "group" | "dataObject";
                id: string;
                descriptor: string;
                project?: string;
                title?: string;
                parent?: string;
                occurs?: string;
                structure?: string;
                encodings?: (string | {
                    name: string;
                    description?: string;
                })[];
            };
            pid: string;
        };
        Vocabulary: {
            terms: number;
            languages: string[];
            id: string;
            label: string;
            shipped: boolean;
            /** @description The ids of the fields that name it. */
            fields: string[];
            /** @description The object that holds it. Admins can read its datastream SOURCE. */
            pid?: string;
            lastModified?: string;
        };
        VocabularyTerm: {
            text: string;
            language?: string;
            iri?: string;
            /** @description What a plain field or a role stores. */
            code?: string;
            /** @description The label that matched, if it is another, and the broader term. */
            hint?: string;
            translations?: {
                text: string;
                language?: string;
            }[];
        };
        Authority: {
            /**
             * Format: uri
             * @description The service's endpoint.
             */
            url: string;
            /** @description The ids of the fields that it serves. */
            fields: string[];
            label: string;
            /** @description The id of one of the service's types, to find only those. */
            type?: string;
            /** @description Goes before an entity's id. By default, the service's identifier space. */
            iriPrefix?: string;
            service: {
                name: string;
                iriTemplate?: string;
                suggestUrl?: string;
                types: {
                    id: string;
                    name: string;
                }[];
            };
            id: string;
        };
        Suggestion: {
            /** @description To store. */
            value: components["schemas"]["FieldValue"];
            label: string;
            hint?: string;
            /** @enum {string} */
            source: "vocabulary" | "repository" | "authority";
        };
        Embedded: {
            /** @description By the ids of the fields. */
            fields: {
                [key: string]: components["schemas"]["FieldValue"][];
            };
            /** @description Whether the file holds a position, which all who download it can read. */
            gps: boolean;
        };
        Recording: {
            pid: string;
            label: string;
            captions: {
                /** @description Of its datastream. */
                id: string;
                label: string;
                language?: string;
                /** @description The recording, or the member that is their file. */
                pid: string;
            }[];
        };
        Table: {
            /** @description The lines above the header, such as a title. */
            notes: string[];
            /** @description Empty where the first row is all numbers. */
            header: string[];
            /** @description Whether rows, columns or the ends of cells are left out. */
            isCut: boolean;
            total: number;
            items: string[][];
        };
        ZipEntries: {
            total: number;
            items: {
                path: string;
                size: number;
                modified?: string;
                encrypted: boolean;
            }[];
        };
        User: {
            username: string;
            name: string;
            email: string;
            admin: boolean;
            disabled: boolean;
            groups: string[];
            faculty: string[];
            department: string[];
            affiliation: string[];
            quota?: number;
            identity?: string;
            claimedGroups?: string[];
            /** @enum {string} */
            may: "publish" | "submit" | "read";
            language?: string;
            /** @enum {boolean} */
            emailUnverified?: true;
            created: string;
        };
        Invitation: {
            /** @description Whoever opens it sets the password, once. */
            url: string;
            expires: string | null;
            /** @description If false, the admin must pass the link on. */
            mailed: boolean;
        };
        Handover: {
            /** @description Set while a handover runs. */
            to?: string;
            /** @description How many objects the account owns, deleted ones too. */
            remaining: number;
        };
        Principal: {
            /** @enum {string} */
            kind: "user" | "group" | "faculty" | "department" | "affiliation";
            name: string;
            /** @description The full name, or empty. */
            label: string;
        };
        Group: {
            name: string;
            label: string;
            created: string;
            /** @description Shown to admins. */
            members?: string[];
        };
        Token: {
            id: string;
            name: string;
            created: string;
            expires: string | null;
        };
        Session: {
            /** @description Null for a visitor. */
            user: components["schemas"]["User"] | null;
            /** @description False for a visitor, and for an account from single sign-on. */
            hasPassword: boolean;
            /** @description Send it as X-CSRF-Token with each write that uses the cookie. */
            csrfToken: string | null;
        };
        Upload: {
            id: string;
            filename?: string;
            size: number;
            offset: number;
            expires: string;
            /** @description Once it is complete. */
            mimeType?: string;
            metadata: {
                [key: string]: string | null;
            };
        };
        DepositSummary: {
            id: string;
            title: string;
            files: number;
            finished: boolean;
            revision: number;
            modified: string;
        };
        Deposit: {
            id: string;
            title: string;
            files: number;
            finished: boolean;
            revision: number;
            modified: string;
            values: string;
        };
        SitePage: {
            name: string;
            language?: string;
            title: string;
            /** @description Made from Markdown, without the title. */
            html: string;
        };
        Problem: {
            type?: string;
            title?: string;
            status: number;
            /** @enum {string} */
            code: "invalid-request" | "malformed-json" | "malformed-xml" | "invalid-query" | "upload-incomplete" | "unauthenticated" | "bad-credentials" | "forbidden" | "cross-site-request" | "not-found" | "upload-stalled" | "conflict" | "gone" | "held" | "precondition-failed" | "too-large" | "unsupported-media-type" | "range-not-satisfiable" | "checksum-mismatch" | "unknown-model" | "model-violation" | "invalid-datastream" | "invalid-relation" | "invalid-member" | "idempotency-key-reused" | "invalid-bag" | "invalid-delivery" | "invalid-sheet" | "invalid-source" | "query-limit" | "undecodable" | "too-many-attempts" | "internal" | "damaged" | "invalid-setup" | "not-implemented" | "unavailable" | "busy" | "interrupted" | "index-behind" | "storage-full" | "quota-exceeded";
            detail: string;
            /**
             * @description Finer than the code, where there is more to say.
             * @enum {string}
             */
            cause?: "account-disabled" | "account-exists" | "account-reads" | "account-submits" | "account-unknown" | "agreement-changed" | "agreement-needed" | "authority-field" | "authority-unreachable" | "batch-running" | "batch-stopped" | "batch-too-large" | "cold-storage" | "contents-page" | "date-ambiguous" | "date-century" | "date-day-number" | "date-no-such-day" | "date-reversed" | "date-unreadable" | "delivery-empty" | "delivery-faults" | "delivery-no-pages" | "delivery-several-books" | "edition-members" | "edition-not-newest" | "edition-of-draft" | "edition-of-member" | "edition-would-open" | "facet-unknown" | "field-required" | "field-unknown" | "files-fixed" | "group-exists" | "group-unknown" | "handover-running" | "home-unfit" | "home-reviews" | "identifier-off" | "invalid-value" | "mail-off" | "member-cycle" | "member-model" | "ocr-language" | "ocr-no-scans" | "ocr-running" | "ocr-stopped" | "own-account" | "owner-quota" | "password-link-stale" | "request-decided" | "requests-closed" | "review-needs-home" | "review-not-draft" | "review-not-submitted" | "review-outsider" | "review-submitted" | "sheet-ambiguous-name" | "sheet-cell-without-header" | "sheet-column-twice" | "sheet-column-unknown" | "sheet-control-character" | "sheet-coordinates" | "sheet-date-order" | "sheet-day" | "sheet-embargo-past" | "sheet-embargo-without-day" | "sheet-file-needed" | "sheet-file-unwanted" | "sheet-formula" | "sheet-hidden-embargo" | "sheet-holder-deleted" | "sheet-identifier-taken" | "sheet-language" | "sheet-link-unwanted" | "sheet-mapping" | "sheet-merged-cells" | "sheet-model-fixed" | "sheet-namesake" | "sheet-no-header" | "sheet-no-holder" | "sheet-open-quote" | "sheet-pid" | "sheet-same-object" | "sheet-title-needed" | "sheet-title-too-long" | "sheet-word" | "sheet-workbook" | "sheet-would-open" | "sign-on-refused" | "sign-on-stale" | "sign-on-unreachable" | "tombstone-none" | "too-many-batches" | "too-many-citations" | "too-many-deposits" | "too-many-links" | "too-many-requests" | "too-many-visitors" | "too-many-waiting" | "undo-would-open" | "upload-expired" | "value-changed" | "vocabulary-columns" | "vocabulary-empty" | "vocabulary-format" | "vocabulary-long-label" | "vocabulary-relative-iri" | "vocabulary-row-iri" | "vocabulary-row-label" | "vocabulary-row-stray" | "vocabulary-row-title" | "vocabulary-shipped" | "vocabulary-syntax" | "vocabulary-too-large" | "years-order";
            /** @description The names and numbers in the detail, for a client that words it itself. */
            parameters?: {
                [key: string]: string | number;
            };
            /** @description With a 410, of an object with a registered identifier. */
            tombstone?: {
                identifiers: {
                    /** @enum {string} */
                    type: "doi" | "handle";
                    value: string;
                    url?: string;
                }[];
                citation?: string;
                reason?: string;
                /**
                 * @description Only admins get a tombstone that is withheld.
                 * @enum {boolean}
                 */
                withheld?: true;
            };
        };
    };
    responses: never;
    parameters: never;
    requestBodies: never;
    headers: never;
    pathItems: never;
}
export type $defs = Record<string, never>;
export interface operations {
    Objects_list: {
        parameters: {
            query?: {
                /** @description Words, "phrases" and prefixes*, which must all be found. */
                q?: string;
                /** @description Lets q have field:word, OR and -word. */
                syntax?: "full";
                model?: string;
                owner?: string;
                /** @description By default, all but Deleted. */
                state?: "Active" | "Inactive" | "Deleted";
                /** @description The PID of a Collection or a Container. */
                collection?: string;
                /** @description A Collection also holds what the Collections in it hold. */
                depth?: "all";
                /** @description Leaves out this Collection or Container, and its members. */
                notIn?: string;
                /** @description Leaves out these models, with commas. */
                notModel?: string;
                /** @description Leaves out the members of Containers from an owner's list too. */
                enclosed?: "false";
                /** @description The work's date overlaps it. */
                year?: string;
                /** @description The work's date ends in this year or later. */
                from?: number;
                /** @description The work's date starts in this year or earlier. */
                until?: number;
                language?: string;
                licence?: string;
                /** @description Private objects count as restricted too. */
                access?: "open" | "restricted" | "private";
                /** @description NAME:VALUE. Values of one facet are alternatives, and its counts ignore that choice. */
                facet?: string[];
                /** @description Others' objects whose grants or rights name the caller. */
                shared?: "true";
                review?: "submitted" | "withdrawn" | "returned" | "approved";
                /** @description What an aggregator would refuse for this reason. */
                refused?: "openaire-title" | "openaire-creator" | "openaire-funder" | "europeana-title" | "europeana-topic" | "europeana-language" | "europeana-rights";
                /** @description Only admins find these. */
                held?: "true";
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                /** @description By default relevance, or -created without a query. */
                sort?: "relevance" | "date" | "-date" | "title" | "-title" | "created" | "-created" | "modified" | "-modified";
                /** @description The declared facets to count too, with commas; or * for all. */
                facets?: string;
                /** @description Counts the hits by their dates. */
                histogram?: "true";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            pid: string;
                            label: string;
                            model: string;
                            /** @enum {string} */
                            state: "Active" | "Inactive" | "Deleted";
                            owner: string;
                            version: number;
                            created: string;
                            createdBy: string;
                            lastModified: string;
                            lastModifiedBy: string;
                            /**
                             * @description As it is now, with the rules of Containers and Rights objects.
                             * @enum {string}
                             */
                            access: "open" | "restricted" | "private";
                            openFrom?: string;
                            /** @description Whether a visitor finds it. A member of a draft Container is Active, but not public. */
                            public: boolean;
                            /** @description The record's first title in each language that it states. */
                            titles?: {
                                value: string;
                                language: string;
                            }[];
                            /** @description Its place in its Container's tree, such as raw/2023/data.csv. */
                            path?: string;
                            /** @description Whether a visitor can ask to read it. */
                            takesRequests?: boolean;
                            permissions: components["schemas"]["Permissions"];
                            /** @description This and the rest are for those who may inspect it. */
                            home?: string;
                            /** @description Whether it allows requests itself, also for what is in it. */
                            accessRequests?: boolean;
                            /** @description With its last step. */
                            review?: {
                                /** @enum {string} */
                                action: "submit" | "withdraw" | "return" | "approve";
                                by: string;
                                time: string;
                                note?: string;
                                /** @enum {string} */
                                state: "submitted" | "withdrawn" | "returned" | "approved";
                            };
                            /** @description Its own, or its Container's. */
                            hold?: components["schemas"]["Hold"];
                            /** @description HTML in which only <mark> is markup. */
                            snippet?: string;
                            /** @description The member that holds the hit. */
                            foundIn?: string;
                        }[];
                        total: number;
                        next: string | null;
                        facets: {
                            [key: string]: {
                                value: string;
                                count: number;
                                label?: string;
                            }[];
                        };
                        /** @description A date counts in each range of years that it overlaps. */
                        histogram?: {
                            from: number;
                            until: number;
                            count: number;
                        }[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Objects_create: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description A repeat gives the first object again. */
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "multipart/form-data": {
                    /**
                     * Format: binary
                     * @description Becomes OCTETS. Other file parts are named for their datastream.
                     */
                    file?: string;
                    /** @description Of the file: sha256:<hex>; also md5, sha1 and sha512. */
                    checksum?: string;
                    title?: string;
                    /** @description Fills the fields that are not given from what the file says. */
                    embedded?: boolean;
                    /** @description By default, chosen by the file's bytes. */
                    model?: string;
                    /**
                     * @description By default Active, or a draft for a caller who may not publish it.
                     * @enum {string}
                     */
                    state?: "Active" | "Inactive";
                    /** @description A Collection whose grants apply to it, and which lists it. */
                    home?: string;
                    /** @description To the home's agreement: true, or the text that was shown, which must still be the home's. */
                    agreed?: boolean | string;
                    /** @description Lets visitors ask to read it. */
                    accessRequests?: boolean;
                    /** @description The URL of a Resource. */
                    link?: string;
                    /** @description Collections or Containers to join. */
                    collection?: string | string[];
                    /** @description Finished uploads, by id or URL. Each counts as a "file" part or, written as NAME=id, as a part of that name. CAPTIONS@member_1=id goes to the member that member_1=id makes. */
                    upload?: string | string[];
                    /** @description Existing objects, for a Collection or a Container. */
                    members?: string[];
                    relations?: {
                        /** @description An IRI, or a known name such as hasRights. */
                        predicate: string;
                        /** @description A PID, an IRI or text. */
                        object: string;
                        /** @description Set it for text that looks like a PID or an IRI. */
                        literal?: boolean;
                    }[];
                    /** @description Has the pages without text read afterwards, in these languages. */
                    ocr?: string[];
                    /** @description The version's message. */
                    message?: string;
                    /** @description The JSON-LD record. */
                    metadata?: unknown;
                    /** @description Values to add to the record, by the ids of their fields. */
                    fields?: {
                        [key: string]: (string | number | components["schemas"]["ValueParts"])[];
                    };
                    memberFields?: {
                        [key: string]: (string | number | components["schemas"]["ValueParts"])[];
                    } | {
                        [key: string]: (string | number | components["schemas"]["ValueParts"])[];
                    }[];
                    rights?: components["schemas"]["Rights"];
                };
                "application/json": {
                    /**
                     * Format: binary
                     * @description Becomes OCTETS. Other file parts are named for their datastream.
                     */
                    file?: string;
                    /** @description Of the file: sha256:<hex>; also md5, sha1 and sha512. */
                    checksum?: string;
                    title?: string;
                    /** @description Fills the fields that are not given from what the file says. */
                    embedded?: boolean;
                    /** @description By default, chosen by the file's bytes. */
                    model?: string;
                    /**
                     * @description By default Active, or a draft for a caller who may not publish it.
                     * @enum {string}
                     */
                    state?: "Active" | "Inactive";
                    /** @description A Collection whose grants apply to it, and which lists it. */
                    home?: string;
                    /** @description To the home's agreement: true, or the text that was shown, which must still be the home's. */
                    agreed?: boolean | string;
                    /** @description Lets visitors ask to read it. */
                    accessRequests?: boolean;
                    /** @description The URL of a Resource. */
                    link?: string;
                    /** @description Collections or Containers to join. */
                    collection?: string | string[];
                    /** @description Finished uploads, by id or URL. Each counts as a "file" part or, written as NAME=id, as a part of that name. CAPTIONS@member_1=id goes to the member that member_1=id makes. */
                    upload?: string | string[];
                    /** @description Existing objects, for a Collection or a Container. */
                    members?: string[];
                    relations?: {
                        /** @description An IRI, or a known name such as hasRights. */
                        predicate: string;
                        /** @description A PID, an IRI or text. */
                        object: string;
                        /** @description Set it for text that looks like a PID or an IRI. */
                        literal?: boolean;
                    }[];
                    /** @description Has the pages without text read afterwards, in these languages. */
                    ocr?: string[];
                    /** @description The version's message. */
                    message?: string;
                    /** @description The JSON-LD record. */
                    metadata?: unknown;
                    /** @description Values to add to the record, by the ids of their fields. */
                    fields?: {
                        [key: string]: (string | number | components["schemas"]["ValueParts"])[];
                    };
                    memberFields?: {
                        [key: string]: (string | number | components["schemas"]["ValueParts"])[];
                    } | {
                        [key: string]: (string | number | components["schemas"]["ValueParts"])[];
                    }[];
                    rights?: components["schemas"]["Rights"];
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DigitalObject"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Objects_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DigitalObject"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Objects_delete: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
                purge?: "true" | "false";
                /** @description It is public, on the tombstone of an object with a registered identifier. */
                reason?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Objects_change: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    label?: string;
                    /** @enum {string} */
                    state?: "Active" | "Inactive" | "Deleted";
                    owner?: string;
                    /** @description A Collection whose grants apply to it; null for none. */
                    home?: string | null;
                    /** @description To the home's agreement: true, or the text that was shown, which must still be the home's. */
                    agreed?: boolean | string;
                    /** @description Lets visitors ask for it, and for what is in it. */
                    accessRequests?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DigitalObject"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Objects_readRights: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Rights"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Objects_setRights: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Rights"];
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Rights"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Datastreams_read: {
        parameters: {
            query?: {
                version?: number;
                download?: "0" | "1" | "" | "true" | "false";
            };
            header?: never;
            path: {
                pid: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Datastreams_put: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
                label?: string;
                state?: "Active" | "Inactive" | "Deleted";
                filename?: string;
                /** @description sha256:<hex>; also md5, sha1 and sha512. */
                checksum?: string;
                /** @description A finished upload, in place of a body. */
                upload?: string;
                /** @description Makes it external, in place of a body. */
                url?: string;
                /** @description Of an external datastream. Stored bytes tell their own. */
                mimeType?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
                id: string;
            };
            cookie?: never;
        };
        /** @description The bytes, raw or as the one file of a form. */
        requestBody?: {
            content: {
                "application/octet-stream": string;
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DigitalObject"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Datastreams_remove: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Datastreams_describe: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    label?: string;
                    /** @enum {string} */
                    state?: "Active" | "Inactive" | "Deleted";
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DigitalObject"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Disseminators_read: {
        parameters: {
            query?: {
                download?: "0" | "1" | "" | "true" | "false";
                maxWidth?: string;
                maxHeight?: string;
                page?: string;
                format?: string;
                startMilliSecs?: string;
                maxMilliSecs?: string;
                start?: string;
                maxChars?: string;
                pages?: string;
                size?: string;
            };
            header?: never;
            path: {
                pid: string;
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Annotations_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Annotation"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Annotations_replace: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    items: {
                        id?: string;
                        x: number;
                        y: number;
                        w: number;
                        h: number;
                        page?: number;
                        title?: string;
                        category?: string;
                        text?: string;
                    }[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Annotation"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Metadata_display: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Description"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Metadata_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
                format: "json-ld" | "dc" | "qdc" | "datacite" | "schema.org" | "openaire" | "edm" | "lom" | "mods" | "bibtex" | "ris" | "csl" | "mets";
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Citations_list: {
        parameters: {
            query: {
                /** @description Words, "phrases" and prefixes*, which must all be found. */
                q?: string;
                /** @description Lets q have field:word, OR and -word. */
                syntax?: "full";
                model?: string;
                owner?: string;
                /** @description By default, all but Deleted. */
                state?: "Active" | "Inactive" | "Deleted";
                /** @description The PID of a Collection or a Container. */
                collection?: string;
                /** @description A Collection also holds what the Collections in it hold. */
                depth?: "all";
                /** @description Leaves out this Collection or Container, and its members. */
                notIn?: string;
                /** @description Leaves out these models, with commas. */
                notModel?: string;
                /** @description Leaves out the members of Containers from an owner's list too. */
                enclosed?: "false";
                /** @description The work's date overlaps it. */
                year?: string;
                /** @description The work's date ends in this year or later. */
                from?: number;
                /** @description The work's date starts in this year or earlier. */
                until?: number;
                language?: string;
                licence?: string;
                /** @description Private objects count as restricted too. */
                access?: "open" | "restricted" | "private";
                /** @description NAME:VALUE. Values of one facet are alternatives, and its counts ignore that choice. */
                facet?: string[];
                /** @description Others' objects whose grants or rights name the caller. */
                shared?: "true";
                review?: "submitted" | "withdrawn" | "returned" | "approved";
                /** @description What an aggregator would refuse for this reason. */
                refused?: "openaire-title" | "openaire-creator" | "openaire-funder" | "europeana-title" | "europeana-topic" | "europeana-language" | "europeana-rights";
                /** @description Only admins find these. */
                held?: "true";
                format: "bibtex" | "ris" | "csl";
                /** @description With commas, in place of a search. */
                pids?: string;
                sort?: "relevance" | "date" | "-date" | "title" | "-title" | "created" | "-created" | "modified" | "-modified";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Fields_declared: {
        parameters: {
            query?: {
                /** @description With *, the fields of all models. */
                model?: string;
                /** @description Stands for the model that such a file gets. */
                mediaType?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        model: string;
                        items: components["schemas"]["Field"][];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Fields_check: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description With *, the fields of all models. */
                    model?: string;
                    /** @description Stands for the model that such a file gets. */
                    mediaType?: string;
                    fields: {
                        [key: string]: (string | number | components["schemas"]["ValueParts"])[];
                    };
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        fields: components["schemas"]["FieldValues"];
                        faults: {
                            code: string;
                            message: string;
                            /** @enum {string} */
                            cause?: "account-disabled" | "account-exists" | "account-reads" | "account-submits" | "account-unknown" | "agreement-changed" | "agreement-needed" | "authority-field" | "authority-unreachable" | "batch-running" | "batch-stopped" | "batch-too-large" | "cold-storage" | "contents-page" | "date-ambiguous" | "date-century" | "date-day-number" | "date-no-such-day" | "date-reversed" | "date-unreadable" | "delivery-empty" | "delivery-faults" | "delivery-no-pages" | "delivery-several-books" | "edition-members" | "edition-not-newest" | "edition-of-draft" | "edition-of-member" | "edition-would-open" | "facet-unknown" | "field-required" | "field-unknown" | "files-fixed" | "group-exists" | "group-unknown" | "handover-running" | "home-unfit" | "home-reviews" | "identifier-off" | "invalid-value" | "mail-off" | "member-cycle" | "member-model" | "ocr-language" | "ocr-no-scans" | "ocr-running" | "ocr-stopped" | "own-account" | "owner-quota" | "password-link-stale" | "request-decided" | "requests-closed" | "review-needs-home" | "review-not-draft" | "review-not-submitted" | "review-outsider" | "review-submitted" | "sheet-ambiguous-name" | "sheet-cell-without-header" | "sheet-column-twice" | "sheet-column-unknown" | "sheet-control-character" | "sheet-coordinates" | "sheet-date-order" | "sheet-day" | "sheet-embargo-past" | "sheet-embargo-without-day" | "sheet-file-needed" | "sheet-file-unwanted" | "sheet-formula" | "sheet-hidden-embargo" | "sheet-holder-deleted" | "sheet-identifier-taken" | "sheet-language" | "sheet-link-unwanted" | "sheet-mapping" | "sheet-merged-cells" | "sheet-model-fixed" | "sheet-namesake" | "sheet-no-header" | "sheet-no-holder" | "sheet-open-quote" | "sheet-pid" | "sheet-same-object" | "sheet-title-needed" | "sheet-title-too-long" | "sheet-word" | "sheet-workbook" | "sheet-would-open" | "sign-on-refused" | "sign-on-stale" | "sign-on-unreachable" | "tombstone-none" | "too-many-batches" | "too-many-citations" | "too-many-deposits" | "too-many-links" | "too-many-requests" | "too-many-visitors" | "too-many-waiting" | "undo-would-open" | "upload-expired" | "value-changed" | "vocabulary-columns" | "vocabulary-empty" | "vocabulary-format" | "vocabulary-long-label" | "vocabulary-relative-iri" | "vocabulary-row-iri" | "vocabulary-row-label" | "vocabulary-row-stray" | "vocabulary-row-title" | "vocabulary-shipped" | "vocabulary-syntax" | "vocabulary-too-large" | "years-order";
                            parameters?: {
                                [key: string]: string | number;
                            };
                            field: string;
                            index: number;
                        }[];
                        missing: string[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Fields_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["FieldValues"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Fields_change: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    changes: components["schemas"]["FieldChange"][];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["FieldValues"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Fields_uncovered: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            key: string;
                            texts: string[];
                        }[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Identifiers_list: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Identifiers"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Identifiers_add: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @enum {string} */
                    type: "doi" | "handle";
                };
            };
        };
        responses: {
            /** @description It had this one already */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Identifier"];
                };
            };
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Identifier"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Identifiers_withhold: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    withheld: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Members_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ObjectSummary"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Members_reorder: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    members: string[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Members_add: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    members: string[];
                    /** @description From 1; by default the end. Objects that are members already move there. */
                    position?: number;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        total: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Members_remove: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
                member: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Members_holders: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ObjectSummary"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Teams_readGrants: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Grants"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Teams_setGrants: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    items: components["schemas"]["Grant"][];
                    /** @description An empty list removes those from another repository. Any other is ignored. */
                    foreign?: unknown[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Grants"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Teams_readRules: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DepositRules"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Teams_setRules: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @default false */
                    review?: boolean;
                    /** @description Plain text. Empty or null for none. */
                    agreement?: string | null;
                    /** @description To register for all that is published in it. If it is left out, they stay as they are. */
                    identifiers?: ("doi" | "handle")[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DepositRules"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Teams_listHomes: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                q?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Home"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Teams_listHolds: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            reason: string;
                            time: string;
                            pid: string;
                        }[];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Teams_hold: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description It is shown to all who could see the object. */
                    reason: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Hold"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Teams_lift: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    AccessOverview_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["AccessOverview"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reviews_queue: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                home?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ObjectSummary"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reviews_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Review"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reviews_act: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @enum {string} */
                    action: "submit" | "withdraw" | "return" | "approve";
                    /** @description For the depositor and the team. It is never public. */
                    note?: string;
                    /** @description To the home's agreement: true, or the text that was shown, which must still be the home's. */
                    agreed?: boolean | string;
                    /** @description The one that the caller saw; 412 if the object has changed since. */
                    version?: number;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DigitalObject"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    ShareLinks_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            id: string;
                            label: string;
                            created: string;
                            createdBy: string;
                            expires: string | null;
                            /** @description False while its maker may not share the object. */
                            live: boolean;
                        }[];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    ShareLinks_create: {
        parameters: {
            query?: never;
            header?: {
                "Idempotency-Key"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /**
                     * @description Whom it is for, as a reminder.
                     * @default
                     */
                    label?: string;
                    /** @description By default, never. */
                    expires?: (string) | null;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["IssuedShareLink"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    ShareLinks_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    AccessRequests_ask: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @default  */
                    name?: string;
                    /** Format: email */
                    email: string;
                    reason: string;
                    /** @description Of the answer. By default, as Accept-Language says. */
                    language?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    AccessRequests_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                state?: "waiting" | "granted" | "declined";
                pid?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["AccessRequest"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    AccessRequests_decide: {
        parameters: {
            query?: never;
            header?: {
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @enum {string} */
                    action: "grant" | "decline";
                    /** @description For the mail. */
                    note?: string;
                    /** @description Of the link. By default, in 30 days. */
                    expires?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        id: string;
                        pid: string;
                        /** @description The object's. */
                        label: string;
                        name: string;
                        /** @description As it was given. Nobody has checked whose it is. */
                        email: string;
                        reason: string;
                        language: string;
                        created: string;
                        /** @enum {string} */
                        state: "waiting" | "granted" | "declined";
                        decided: string | null;
                        decidedBy: string | null;
                        link?: components["schemas"]["IssuedShareLink"];
                        /** @description If false, the curator must pass the answer on. */
                        mailed: boolean;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Versions_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                /** @description Only this datastream. */
                datastream?: string;
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Version"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Versions_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
                version: number;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["EarlierObject"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Versions_restore: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
                /** @description Only this datastream. */
                datastream?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
                version: number;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DigitalObject"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Editions_list: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Editions"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Editions_create: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description respond-async, or wait=<seconds>. */
                Prefer?: string;
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description The draft that was made before */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DigitalObject"];
                };
            };
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DigitalObject"];
                };
            };
            /** @description It goes on as a job */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Editions_newest: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ObjectSummary"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reading_search: {
        parameters: {
            query: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                /** @description As on the search page. */
                q: string;
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["InsideHit"][];
                        next: string | null;
                        /** @description Known with the last hits. */
                        total?: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reading_list: {
        parameters: {
            query?: {
                from?: number;
                limit?: number;
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        total: number;
                        /** @enum {string} */
                        direction: "left-to-right" | "right-to-left";
                        items: components["schemas"]["ListedPage"][];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reading_pageText: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
                page: number;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PageText"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reading_sections: {
        parameters: {
            query?: {
                from?: number;
                limit?: number;
                /** @description A further file, in place of the object's text. */
                datastream?: string;
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        total: number;
                        items: components["schemas"]["Section"][];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reading_readContents: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Contents"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Reading_replaceContents: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": components["schemas"]["Contents"];
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Contents"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Relations_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                direction?: "outbound" | "inbound";
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Relation"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Relations_add: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description An IRI, or a known name such as hasRights. */
                    predicate: string;
                    /** @description A PID, an IRI or text. */
                    object: string;
                    /** @description Set it for text that looks like a PID or an IRI. */
                    literal?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Relation"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Relations_remove: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
                predicate?: string;
                object?: string;
                literal?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    ResourceLink_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        url: string;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Oais_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PreservationInformation"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Oais_add: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    [key: string]: unknown;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["PreservationInformation"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Oais_network: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["RepresentationNetwork"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Oais_pds4: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Oais_readPart: {
        parameters: {
            query?: {
                /** @description PREMIS 3 is for provenance and fixity. */
                format?: "json" | "premis";
            };
            header?: never;
            path: {
                pid: string;
                part: "identification" | "reference" | "provenance" | "context" | "fixity" | "access-rights" | "representation";
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        pid: string;
                        label: string;
                        model: string;
                        version: number;
                        /** @description The id of its OCFL object. */
                        package: string;
                        repository: string;
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        identifiers: {
                            type: string;
                            value: string;
                        }[];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        origin?: {
                            kind: string;
                            name: string;
                            repository?: string;
                            id: string;
                        };
                        events: {
                            id: string;
                            /** @enum {string} */
                            type: "ingestion" | "modification" | "transfer" | "fixity check" | "recovery";
                            time: string;
                            agent?: string;
                            version?: number;
                            detail?: string;
                            /** @enum {string} */
                            outcome: "success" | "failure" | "incomplete";
                            notes?: string[];
                            datastreams?: string[];
                        }[];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        partOf: {
                            pid: string;
                            label: string;
                            model: string;
                        }[];
                        relations: {
                            subject: string;
                            predicate: string;
                            object: string;
                        }[];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        lastCheck: components["schemas"]["FixityCheck"] | null;
                        datastreams: {
                            id: string;
                            size: number;
                            digest: string;
                            /** @description Those that came with the bytes. */
                            checksums: string[];
                            /** @enum {string} */
                            status: "unchecked" | "sound" | "damaged";
                        }[];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        /** @enum {string} */
                        access: "open" | "restricted" | "private";
                        openFrom?: string;
                        licences: string[];
                        /** @description The Containers and Rights objects whose rules apply too. */
                        governedBy: {
                            pid: string;
                            label: string;
                            model: string;
                        }[];
                        /** @description Its own, for the owner and admins. */
                        rights?: components["schemas"]["Rights"];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        model: string;
                        datastreams: {
                            id: string;
                            filename?: string;
                            mimeType: string;
                            charset?: string;
                            pronom: string | null;
                            interpretedUsing: {
                                pid: string;
                                as: string;
                                /** @description Absent if the object is gone, or hidden from the caller. */
                                label?: string;
                            }[];
                        }[];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Oais_addToPart: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
                part: "identification" | "reference" | "provenance" | "context" | "fixity" | "access-rights" | "representation";
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": ({
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    /** @description Such as DOI or shelf mark. */
                    type: string;
                    value: string;
                } | {
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    /** @description Such as DOI or shelf mark. */
                    type: string;
                    value: string;
                } | {
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    custodian?: string;
                    from?: string;
                    until?: string;
                } | {
                    text: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                } | {
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    /** @default OCTETS */
                    datastream?: string;
                    /** @description Such as md5:<hex>. */
                    checksum: string;
                } | {
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    /** Format: uri */
                    url?: string;
                } | {
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    /** @default OCTETS */
                    datastream?: string;
                    interpretedUsing: string;
                    /**
                     * @default other
                     * @enum {string}
                     */
                    as?: "structure" | "semantic" | "other";
                }) | ({
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    /** @description Such as DOI or shelf mark. */
                    type: string;
                    value: string;
                } | {
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    /** @description Such as DOI or shelf mark. */
                    type: string;
                    value: string;
                } | {
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    custodian?: string;
                    from?: string;
                    until?: string;
                } | {
                    text: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                } | {
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    /** @default OCTETS */
                    datastream?: string;
                    /** @description Such as md5:<hex>. */
                    checksum: string;
                } | {
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    /** Format: uri */
                    url?: string;
                } | {
                    text?: string;
                    /** @description For the owner and admins only. */
                    private?: boolean;
                    /** @default OCTETS */
                    datastream?: string;
                    interpretedUsing: string;
                    /**
                     * @default other
                     * @enum {string}
                     */
                    as?: "structure" | "semantic" | "other";
                })[];
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        pid: string;
                        label: string;
                        model: string;
                        version: number;
                        /** @description The id of its OCFL object. */
                        package: string;
                        repository: string;
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        identifiers: {
                            type: string;
                            value: string;
                        }[];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        origin?: {
                            kind: string;
                            name: string;
                            repository?: string;
                            id: string;
                        };
                        events: {
                            id: string;
                            /** @enum {string} */
                            type: "ingestion" | "modification" | "transfer" | "fixity check" | "recovery";
                            time: string;
                            agent?: string;
                            version?: number;
                            detail?: string;
                            /** @enum {string} */
                            outcome: "success" | "failure" | "incomplete";
                            notes?: string[];
                            datastreams?: string[];
                        }[];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        partOf: {
                            pid: string;
                            label: string;
                            model: string;
                        }[];
                        relations: {
                            subject: string;
                            predicate: string;
                            object: string;
                        }[];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        lastCheck: components["schemas"]["FixityCheck"] | null;
                        datastreams: {
                            id: string;
                            size: number;
                            digest: string;
                            /** @description Those that came with the bytes. */
                            checksums: string[];
                            /** @enum {string} */
                            status: "unchecked" | "sound" | "damaged";
                        }[];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        /** @enum {string} */
                        access: "open" | "restricted" | "private";
                        openFrom?: string;
                        licences: string[];
                        /** @description The Containers and Rights objects whose rules apply too. */
                        governedBy: {
                            pid: string;
                            label: string;
                            model: string;
                        }[];
                        /** @description Its own, for the owner and admins. */
                        rights?: components["schemas"]["Rights"];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    } | {
                        model: string;
                        datastreams: {
                            id: string;
                            filename?: string;
                            mimeType: string;
                            charset?: string;
                            pronom: string | null;
                            interpretedUsing: {
                                pid: string;
                                as: string;
                                /** @description Absent if the object is gone, or hidden from the caller. */
                                label?: string;
                            }[];
                        }[];
                        /** @description What the owner has added. */
                        stated: components["schemas"]["Statement"][];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Oais_withdraw: {
        parameters: {
            query?: {
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description An ETag; 412 if it is no longer current. */
                "If-Match"?: string;
            };
            path: {
                pid: string;
                part: "identification" | "reference" | "provenance" | "context" | "fixity" | "access-rights" | "representation";
                statement: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Facets_list: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Facet"][];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Facets_values: {
        parameters: {
            query?: {
                /** @description Words, "phrases" and prefixes*, which must all be found. */
                q?: string;
                /** @description Lets q have field:word, OR and -word. */
                syntax?: "full";
                model?: string;
                owner?: string;
                /** @description By default, all but Deleted. */
                state?: "Active" | "Inactive" | "Deleted";
                /** @description The PID of a Collection or a Container. */
                collection?: string;
                /** @description A Collection also holds what the Collections in it hold. */
                depth?: "all";
                /** @description Leaves out this Collection or Container, and its members. */
                notIn?: string;
                /** @description Leaves out these models, with commas. */
                notModel?: string;
                /** @description Leaves out the members of Containers from an owner's list too. */
                enclosed?: "false";
                /** @description The work's date overlaps it. */
                year?: string;
                /** @description The work's date ends in this year or later. */
                from?: number;
                /** @description The work's date starts in this year or earlier. */
                until?: number;
                language?: string;
                licence?: string;
                /** @description Private objects count as restricted too. */
                access?: "open" | "restricted" | "private";
                /** @description NAME:VALUE. Values of one facet are alternatives, and its counts ignore that choice. */
                facet?: string[];
                /** @description Others' objects whose grants or rights name the caller. */
                shared?: "true";
                review?: "submitted" | "withdrawn" | "returned" | "approved";
                /** @description What an aggregator would refuse for this reason. */
                refused?: "openaire-title" | "openaire-creator" | "openaire-funder" | "europeana-title" | "europeana-topic" | "europeana-language" | "europeana-rights";
                /** @description Only admins find these. */
                held?: "true";
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                /** @description Words or parts of words, without regard to case and accents. */
                contains?: string;
            };
            header?: never;
            path: {
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            value: string;
                            count: number;
                            label?: string;
                        }[];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Fixity_check: {
        parameters: {
            query?: never;
            header?: {
                /** @description respond-async, or wait=<seconds>. */
                Prefer?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        time: string;
                        /** @enum {string} */
                        outcome: "passed" | "failed" | "incomplete";
                        /** @description For the owner and admins. */
                        faults?: components["schemas"]["Fault"][];
                        /** @description The files in cold storage, which were not read. For the owner and admins. */
                        unchecked?: components["schemas"]["Fault"][];
                        pid: string;
                    };
                };
            };
            /** @description It goes on as a job */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Fixity_status: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Audit"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Fixity_start: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Audit"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Fixity_failures: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            name: string;
                            pid?: string;
                            checked: string;
                            faults: {
                                code: string;
                                message: string;
                                digest?: string;
                                datastreams?: string[];
                            }[];
                        }[];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Formats_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            mimeType: string;
                            pronom: string | null;
                            count: number;
                            bytes: number;
                            /** @description How many have no representation information. */
                            unexplained: number;
                        }[];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Formats_unexplained: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                mimeType?: string;
                /** @description Whether it has a PRONOM id. */
                identified?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            mimeType: string;
                            pronom: string | null;
                            pid: string;
                            datastream: string;
                            size: number;
                        }[];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Bags_submit: {
        parameters: {
            query?: {
                /** @description A finished upload, in place of a body. */
                upload?: string;
                /** @description The model that the bag must fit. */
                model?: string;
                title?: string;
                state?: "Active" | "Inactive";
                /** @description As JSON. */
                rights?: string;
                collection?: string;
                home?: string;
                /** @description To the home's agreement. */
                agreed?: "true" | "false";
                /** @description The version's message. */
                message?: string;
                /** @description For an archival package. */
                pids?: "keep" | "new";
                /** @description For an archival package. */
                owner?: string;
            };
            header?: {
                "Idempotency-Key"?: string;
                /** @description respond-async, or wait=<seconds>. */
                Prefer?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody?: {
            content: {
                "application/zip": string;
                "application/x-tar": string;
                "application/gzip": string;
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Receipt"];
                };
            };
            /** @description It goes on as a job */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Bags_download: {
        parameters: {
            query?: {
                package?: "dissemination" | "archival";
                format?: "zip" | "tar";
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Deliveries_take: {
        parameters: {
            query?: {
                /** @description By default, what the files look like. */
                as?: "book" | "dataset";
                dryRun?: "0" | "1" | "" | "true" | "false";
                acceptFaults?: "0" | "1" | "" | "true" | "false";
                /** @description The version's message. */
                message?: string;
            };
            header?: {
                /** @description A repeat gives the first object again. */
                "Idempotency-Key"?: string;
                /** @description respond-async, or wait=<seconds>. */
                Prefer?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "multipart/form-data": {
                    /**
                     * Format: binary
                     * @description A ZIP or a tar; or each file, with its path as its file name.
                     */
                    file?: string;
                    /** @description In a form: one for each file, in place of its name. */
                    path?: string[];
                    title?: string;
                    /**
                     * @description By default Active, or a draft for a caller who may not publish it.
                     * @enum {string}
                     */
                    state?: "Active" | "Inactive";
                    /** @description A Collection whose grants apply to it, and which lists it. */
                    home?: string;
                    /** @description To the home's agreement: true, or the text that was shown, which must still be the home's. */
                    agreed?: boolean | string;
                    /** @description Lets visitors ask to read it. */
                    accessRequests?: boolean;
                    /** @description Collections or Containers to join. */
                    collection?: string | string[];
                    /** @description Finished uploads: one archive, or each file as PATH=id. */
                    upload?: string | string[];
                    relations?: {
                        /** @description An IRI, or a known name such as hasRights. */
                        predicate: string;
                        /** @description A PID, an IRI or text. */
                        object: string;
                        /** @description Set it for text that looks like a PID or an IRI. */
                        literal?: boolean;
                    }[];
                    /** @description Has the pages without text read afterwards, in these languages. */
                    ocr?: string[];
                    /** @description The version's message. */
                    message?: string;
                    /** @description The JSON-LD record. */
                    metadata?: unknown;
                    /** @description Values to add to the record, by the ids of their fields. */
                    fields?: {
                        [key: string]: (string | number | components["schemas"]["ValueParts"])[];
                    };
                    rights?: components["schemas"]["Rights"];
                    /**
                     * @description By default, what the files look like.
                     * @enum {string}
                     */
                    as?: "book" | "dataset";
                    /** @description Gives the report, and stores nothing. */
                    dryRun?: boolean;
                    /** @description Stores it despite the findings that refuse it. */
                    acceptFaults?: boolean;
                    /** @description The delivery's name. A top folder of that name is left out of the paths. */
                    name?: string;
                };
                "application/json": {
                    /**
                     * Format: binary
                     * @description A ZIP or a tar; or each file, with its path as its file name.
                     */
                    file?: string;
                    /** @description In a form: one for each file, in place of its name. */
                    path?: string[];
                    title?: string;
                    /**
                     * @description By default Active, or a draft for a caller who may not publish it.
                     * @enum {string}
                     */
                    state?: "Active" | "Inactive";
                    /** @description A Collection whose grants apply to it, and which lists it. */
                    home?: string;
                    /** @description To the home's agreement: true, or the text that was shown, which must still be the home's. */
                    agreed?: boolean | string;
                    /** @description Lets visitors ask to read it. */
                    accessRequests?: boolean;
                    /** @description Collections or Containers to join. */
                    collection?: string | string[];
                    /** @description Finished uploads: one archive, or each file as PATH=id. */
                    upload?: string | string[];
                    relations?: {
                        /** @description An IRI, or a known name such as hasRights. */
                        predicate: string;
                        /** @description A PID, an IRI or text. */
                        object: string;
                        /** @description Set it for text that looks like a PID or an IRI. */
                        literal?: boolean;
                    }[];
                    /** @description Has the pages without text read afterwards, in these languages. */
                    ocr?: string[];
                    /** @description The version's message. */
                    message?: string;
                    /** @description The JSON-LD record. */
                    metadata?: unknown;
                    /** @description Values to add to the record, by the ids of their fields. */
                    fields?: {
                        [key: string]: (string | number | components["schemas"]["ValueParts"])[];
                    };
                    rights?: components["schemas"]["Rights"];
                    /**
                     * @description By default, what the files look like.
                     * @enum {string}
                     */
                    as?: "book" | "dataset";
                    /** @description Gives the report, and stores nothing. */
                    dryRun?: boolean;
                    /** @description Stores it despite the findings that refuse it. */
                    acceptFaults?: boolean;
                    /** @description The delivery's name. A top folder of that name is left out of the paths. */
                    name?: string;
                };
            };
        };
        responses: {
            /** @description The report of a dry run */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DeliveryResult"];
                };
            };
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DeliveryResult"];
                };
            };
            /** @description It goes on as a job */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tree_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["TreeMember"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tree_zip: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sheets_download: {
        parameters: {
            query?: {
                /** @description Only this object, with its members. */
                pid?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sheets_columns: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            name: string;
                            /** @description By language. */
                            label?: {
                                [key: string]: string;
                            };
                        }[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sheets_check: {
        parameters: {
            query: {
                /** @description Rows of one batch with the same file, or else the same title, are the same object. */
                batch: string;
                /** @description Settles such dates as 03/04/2020. */
                dateOrder?: "dmy" | "mdy";
                /** @description Lets rows open objects that are closed. */
                mayOpen?: "0" | "1" | "" | "true" | "false";
                /** @description The headers of columns to pass over, with commas. */
                ignore?: string;
                /** @description The column or field for each header that does not name it, as JSON. Null passes it over. */
                map?: string;
                /** @description Cells for new objects, as JSON. */
                defaults?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/octet-stream": string;
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["CheckedSheet"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sheets_apply: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description Rows of one batch with the same file, or else the same title, are the same object. */
                    batch: string;
                    /** @description A random id that all rows of one run share. The run is then a batch of that id, which can be undone. */
                    run?: string;
                    /** @description By the names of their columns. */
                    cells: {
                        [key: string]: string;
                    };
                    /** @description For the empty cells of a new object. */
                    defaults?: {
                        [key: string]: string;
                    };
                    /** @description Lets it open an object that is closed. */
                    mayOpen?: boolean;
                    /** @description Fills a new object's empty fields from what its file says. */
                    embedded?: boolean;
                    dryRun?: boolean;
                    /** @description A finished upload, as the row's file. */
                    upload?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /**
                         * @description A deleted object is skipped.
                         * @enum {string}
                         */
                        outcome: "created" | "updated" | "unchanged" | "skipped";
                        pid?: string;
                        /** @description Of the file that the object has. */
                        digest?: string;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Sheets_applyAll: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "multipart/form-data": {
                    rows: {
                        /** @description Rows of one batch with the same file, or else the same title, are the same object. */
                        batch: string;
                        /** @description A random id that all rows of one run share. The run is then a batch of that id, which can be undone. */
                        run?: string;
                        /** @description By the names of their columns. */
                        cells: {
                            [key: string]: string;
                        };
                        /** @description For the empty cells of a new object. */
                        defaults?: {
                            [key: string]: string;
                        };
                        /** @description Lets it open an object that is closed. */
                        mayOpen?: boolean;
                        /** @description Fills a new object's empty fields from what its file says. */
                        embedded?: boolean;
                        dryRun?: boolean;
                    }[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: ({
                            /**
                             * @description A deleted object is skipped.
                             * @enum {string}
                             */
                            outcome: "created" | "updated" | "unchanged" | "skipped";
                            pid?: string;
                            /** @description Of the file that the object has. */
                            digest?: string;
                        } | {
                            /** @enum {string} */
                            outcome: "failed";
                            code: string;
                            detail: string;
                        })[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Batches_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["BatchSummary"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Batches_create: {
        parameters: {
            query?: never;
            header?: {
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    select: {
                        pids: string[];
                    } | {
                        query: {
                            /** @description Words, "phrases" and prefixes*, which must all be found. */
                            q?: string;
                            /**
                             * @description Lets q have field:word, OR and -word.
                             * @enum {string}
                             */
                            syntax?: "full";
                            model?: string;
                            owner?: string;
                            /**
                             * @description By default, all but Deleted.
                             * @enum {string}
                             */
                            state?: "Active" | "Inactive" | "Deleted";
                            /** @description The PID of a Collection or a Container. */
                            collection?: string;
                            /**
                             * @description A Collection also holds what the Collections in it hold.
                             * @enum {string}
                             */
                            depth?: "all";
                            /** @description Leaves out this Collection or Container, and its members. */
                            notIn?: string;
                            /** @description Leaves out these models, with commas. */
                            notModel?: string;
                            /**
                             * @description Leaves out the members of Containers from an owner's list too.
                             * @enum {string}
                             */
                            enclosed?: "false";
                            /** @description The work's date overlaps it. */
                            year?: string;
                            /** @description The work's date ends in this year or later. */
                            from?: number;
                            /** @description The work's date starts in this year or earlier. */
                            until?: number;
                            language?: string;
                            licence?: string;
                            /**
                             * @description Private objects count as restricted too.
                             * @enum {string}
                             */
                            access?: "open" | "restricted" | "private";
                            /** @description NAME:VALUE. Values of one facet are alternatives, and its counts ignore that choice. */
                            facet?: string[];
                            /**
                             * @description Others' objects whose grants or rights name the caller.
                             * @enum {string}
                             */
                            shared?: "true";
                            /** @enum {string} */
                            review?: "submitted" | "withdrawn" | "returned" | "approved";
                            /**
                             * @description What an aggregator would refuse for this reason.
                             * @enum {string}
                             */
                            refused?: "openaire-title" | "openaire-creator" | "openaire-funder" | "europeana-title" | "europeana-topic" | "europeana-language" | "europeana-rights";
                            /**
                             * @description Only admins find these.
                             * @enum {string}
                             */
                            held?: "true";
                        };
                    } | {
                        /** @description The objects of an earlier batch, such as a preview. */
                        batch: string;
                    };
                    changes: (components["schemas"]["PropertyChange"] | components["schemas"]["FieldChange"] | components["schemas"]["OcrChange"])[];
                    /**
                     * @description Changes nothing, and says what would happen.
                     * @default false
                     */
                    dryRun?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Batch"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Batches_read: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                only?: "waiting" | "changed" | "unchanged" | "failed" | "opens" | "kept";
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Batch"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Batches_undo: {
        parameters: {
            query?: never;
            header?: {
                "Idempotency-Key"?: string;
            };
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /**
                     * @description Changes nothing, and says what would happen.
                     * @default false
                     */
                    dryRun?: boolean;
                    /**
                     * @description Lets it open or publish objects that are closed now.
                     * @default false
                     */
                    mayOpen?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Batch"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Batches_stop: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Batch"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Ocr_languages: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            code: string;
                            engine: string;
                            version: string;
                        }[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Ocr_ofUpload: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        lacksText: boolean;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Ocr_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["OcrRun"] | {
                        /** @enum {string} */
                        state: "none";
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Ocr_start: {
        parameters: {
            query?: never;
            header?: {
                /** @description respond-async, or wait=<seconds>. */
                Prefer?: string;
            };
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description As GET /ocr/languages lists them, the main one first. */
                    languages: string[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["OcrRun"];
                };
            };
            /** @description It goes on as a job */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Ocr_stop: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Jobs_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Job"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tasks_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                kind?: "text" | "derivatives" | "recordings" | "erase" | "uploads" | "audit" | "webhook" | "notify" | "mail" | "batch" | "handover" | "fields" | "ocr" | "doi" | "handle";
                /** @description A task has failed after 5 attempts. It is still tried again, at least hourly. */
                state?: "waiting" | "failed";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Task"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tasks_retry: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @enum {string} */
                    kind?: "text" | "derivatives" | "recordings" | "erase" | "uploads" | "audit" | "webhook" | "notify" | "mail" | "batch" | "handover" | "fields" | "ocr" | "doi" | "handle";
                    /** @description What it is about, such as a PID or the id of a webhook. It can be empty. */
                    key?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        retried: number;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Aggregators_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                reason?: "openaire-title" | "openaire-creator" | "openaire-funder" | "europeana-title" | "europeana-topic" | "europeana-language" | "europeana-rights";
                /** @description The PID of a Collection, which is a set in OAI-PMH. */
                collection?: string;
                /** @description Words, as in a search. */
                q?: string;
            };
            header?: never;
            path: {
                aggregator: "openaire" | "europeana";
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["RefusedObject"][];
                        total: number;
                        next: string | null;
                        /** @description For each of the aggregator's reasons, whichever one was asked for. */
                        counts: {
                            /** @enum {string} */
                            reason: "openaire-title" | "openaire-creator" | "openaire-funder" | "europeana-title" | "europeana-topic" | "europeana-language" | "europeana-rights";
                            count: number;
                        }[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Statistics_read: {
        parameters: {
            query?: {
                /** @description One object. */
                pid?: string;
                /** @description A Collection or Container, with all that is in it. */
                collection?: string;
                /** @description The first day, in UTC. */
                from?: string;
                /** @description The last day, in UTC. */
                until?: string;
                /** @description What one item of the series sums up. */
                interval?: "day" | "month" | "year";
                /** @description How many of the most used objects. */
                top?: number;
                /** @description CSV is also sent for Accept: text/csv. */
                format?: "json" | "csv";
                /** @description What the CSV lists. objects has every object that was used. */
                table?: "series" | "top" | "objects";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Statistics"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Events_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                pid?: string;
                /** @description One or more, with commas. */
                type?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Event"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Webhook"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_create: {
        parameters: {
            query?: never;
            header?: {
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** Format: uri */
                    url: string;
                    /** @description Empty for all. */
                    types?: ("object.created" | "object.changed" | "object.published" | "object.withdrawn" | "object.deleted" | "object.purged" | "members.changed" | "account.changed" | "group.changed" | "fixity.passed" | "fixity.failed" | "fixity.repaired")[];
                    paused?: boolean;
                    /** @description The event to start after. By default, the latest. */
                    cursor?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** Format: uri */
                        url: string;
                        /** @description Empty for all. */
                        types: ("object.created" | "object.changed" | "object.published" | "object.withdrawn" | "object.deleted" | "object.purged" | "members.changed" | "account.changed" | "group.changed" | "fixity.passed" | "fixity.failed" | "fixity.repaired")[];
                        paused: boolean;
                        id: string;
                        created: string;
                        createdBy: string;
                        /** @description Of the last event that it has had. */
                        cursor: string;
                        failures: number;
                        lastError: string | null;
                        /** @description It signs each delivery, and is shown only now. */
                        secret: string;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Webhook"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Webhooks_change: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** Format: uri */
                    url?: string;
                    /** @description Empty for all. */
                    types?: ("object.created" | "object.changed" | "object.published" | "object.withdrawn" | "object.deleted" | "object.purged" | "members.changed" | "account.changed" | "group.changed" | "fixity.passed" | "fixity.failed" | "fixity.repaired")[];
                    paused?: boolean;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Webhook"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Models_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["ContentModel"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Models_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ContentModel"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Models_descriptor: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Vocabularies_list: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Vocabulary"][];
                        /** @description Those that fields name, and that are not loaded. */
                        missing: {
                            id: string;
                            fields: string[];
                        }[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Vocabularies_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Vocabulary"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Vocabularies_load: {
        parameters: {
            query?: {
                /** @description By default the one that it has, or else the title in the file. */
                label?: string;
                /** @description Of the main labels, which facets show, and of any that state none. */
                language?: string;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/octet-stream": string;
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Vocabulary"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Vocabularies_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Vocabularies_terms: {
        parameters: {
            query?: {
                /** @description Words or their parts, in any language. Without it, the first terms. */
                q?: string;
                /** @description Looks up one term. */
                code?: string;
                /** @description Looks up one term. */
                iri?: string;
                /** @description To show the terms in. By default, the one that matched. */
                language?: string;
                limit?: number;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["VocabularyTerm"][];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Authorities_list: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Authority"][];
                        /** @description Those that can store an IRI. */
                        fields: {
                            id: string;
                            /** @description By language. */
                            label: {
                                [key: string]: string;
                            };
                        }[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Authorities_put: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /**
                     * Format: uri
                     * @description The service's endpoint.
                     */
                    url: string;
                    /** @description The ids of the fields that it serves. */
                    fields: string[];
                    /** @description By default, the service's name. */
                    label?: string;
                    /** @description The id of one of the service's types, to find only those. */
                    type?: string;
                    /** @description Goes before an entity's id. By default, the service's identifier space. */
                    iriPrefix?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Authority"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Authorities_remove: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Suggestions_suggest: {
        parameters: {
            query?: {
                /** @description What has been typed. */
                q?: string;
                /** @description Whose declaration of the field counts. */
                model?: string;
                /** @description To show terms in. */
                language?: string;
                /** @description The field's terms and what the repository has, or else the outside services. */
                source?: "local" | "authority";
                /** @description For each source. */
                limit?: number;
            };
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Suggestion"][];
                        /** @description The authorities that gave no answer. */
                        unavailable: {
                            id: string;
                            label: string;
                            /** @enum {string} */
                            reason: "slow" | "down" | "busy";
                        }[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Embedded_ofUpload: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Embedded"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Embedded_ofObject: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Embedded"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Captions_list: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: {
                            /** @description Of its datastream. */
                            id: string;
                            label: string;
                            language?: string;
                        }[];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Captions_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Captions_recordings: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Recording"][];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    FileViews_table: {
        parameters: {
            query?: {
                from?: number;
                limit?: number;
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Table"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    FileViews_entries: {
        parameters: {
            query?: {
                from?: number;
                limit?: number;
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["ZipEntries"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    FileViews_drawing: {
        parameters: {
            query?: {
                /** @description Of the longer side. */
                size?: number;
            };
            header?: never;
            path: {
                pid: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["User"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_create: {
        parameters: {
            query?: never;
            header?: {
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    name?: string;
                    email?: string | "";
                    admin?: boolean;
                    disabled?: boolean;
                    /**
                     * @description The most that it does, whatever its roles. Admins may do anything.
                     * @enum {string}
                     */
                    may?: "publish" | "submit" | "read";
                    /** @description Of the mail that it gets. */
                    language?: string;
                    groups?: string[] | string;
                    faculty?: string[] | string;
                    department?: string[] | string;
                    affiliation?: string[] | string;
                    /** @description In bytes; null for the repository's. */
                    quota?: number | null;
                    /** @description An OpenID Connect issuer, a space and a subject. */
                    identity?: string | null;
                    username: string;
                    /** @description Without one, invite the user. */
                    password?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["User"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                username: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["User"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_disable: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                username: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_change: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                username: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    name?: string;
                    email?: string | "";
                    admin?: boolean;
                    disabled?: boolean;
                    /**
                     * @description The most that it does, whatever its roles. Admins may do anything.
                     * @enum {string}
                     */
                    may?: "publish" | "submit" | "read";
                    /** @description Of the mail that it gets. */
                    language?: string;
                    groups?: string[] | string;
                    faculty?: string[] | string;
                    department?: string[] | string;
                    affiliation?: string[] | string;
                    /** @description In bytes; null for the repository's. */
                    quota?: number | null;
                    /** @description An OpenID Connect issuer, a space and a subject. */
                    identity?: string | null;
                    /** @description With your own new email, so that a forgotten password can be sent there. */
                    currentPassword?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["User"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_usage: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                username: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        used: number;
                        quota: number | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Users_setPassword: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                username: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    password: string;
                    /** @description For your own account, unless the request has HTTP Basic. */
                    currentPassword?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    PasswordLinks_forgot: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description A user name or an e-mail address. */
                    name: string;
                    /** @description Of the mail. By default, as Accept-Language says. */
                    language?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    PasswordLinks_use: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    token: string;
                    password: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        username: string;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    PasswordLinks_invite: {
        parameters: {
            query?: never;
            header?: {
                "Idempotency-Key"?: string;
            };
            path: {
                username: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Invitation"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Handovers_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                username: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Handover"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Handovers_start: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                username: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @description The new owner. */
                    to: string;
                };
            };
        };
        responses: {
            /** @description Success */
            202: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Handover"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Principals_list: {
        parameters: {
            query?: {
                kind?: "user" | "group" | "faculty" | "department" | "affiliation";
                /** @description Any part of a name or a full name, in either case. */
                q?: string;
                limit?: number;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Principal"][];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Group"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_create: {
        parameters: {
            query?: never;
            header?: {
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    label?: string;
                    members?: string[];
                    /** @description What rights call it. */
                    name: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Group"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Group"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_delete: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_change: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    label?: string;
                    members?: string[];
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Group"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_addMember: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                username: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Groups_removeMember: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                name: string;
                username: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tokens_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Token"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tokens_create: {
        parameters: {
            query?: never;
            header?: {
                "Idempotency-Key"?: string;
            };
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    /** @default  */
                    name?: string;
                    expires?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        id: string;
                        name: string;
                        created: string;
                        expires: string | null;
                        /** @description The bearer token. It is shown only now. */
                        token: string;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Tokens_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    UserTokens_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
            };
            header?: never;
            path: {
                username: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Token"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    UserTokens_revoke: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                username: string;
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Session_read: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Session"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Session_start: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    username?: string;
                    password?: string;
                };
            };
        };
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Session"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Session_end: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    "Health_read[0]": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @enum {string} */
                        status: "ok";
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    "Health_read[1]": {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @enum {string} */
                        status: "ok";
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Health_live: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @enum {string} */
                        status: "ok";
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Uploads_list: {
        parameters: {
            query?: {
                limit?: number;
                /** @description The "next" of the page before. */
                cursor?: string;
                /** @description Only those whose metadata has this "deposit". */
                deposit?: string;
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["Upload"][];
                        total: number;
                        next: string | null;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Uploads_begin: {
        parameters: {
            query?: never;
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            201: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Uploads_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Upload"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Uploads_discard: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Uploads_append: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Uploads_thumbnail: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "*/*": string;
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Uploads_check: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        /** @description False for a picture, PDF or recording that cannot be decoded. */
                        readable: boolean;
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Deposits_list: {
        parameters: {
            query?: {
                finished?: "0" | "1" | "" | "true" | "false";
            };
            header?: never;
            path?: never;
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": {
                        items: components["schemas"]["DepositSummary"][];
                    };
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Deposits_read: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["Deposit"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Deposits_save: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody: {
            content: {
                "application/json": {
                    title: string;
                    files: number;
                    /**
                     * @description Keeps it out of the list of unfinished ones.
                     * @default false
                     */
                    finished?: boolean;
                    /** @description The one that was last read or saved; 0 for a new deposit. */
                    revision: number;
                    /** @description What was entered, as JSON in the client's own shape. */
                    values: string;
                };
            };
        };
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["DepositSummary"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Deposits_discard: {
        parameters: {
            query?: never;
            header?: never;
            path: {
                id: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            204: {
                headers: {
                    [name: string]: unknown;
                };
                content?: never;
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
    Site_read: {
        parameters: {
            query?: {
                /** @description By default, as Accept-Language says. */
                lang?: string;
            };
            header?: never;
            path: {
                name: string;
            };
            cookie?: never;
        };
        requestBody?: never;
        responses: {
            /** @description Success */
            200: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/json": components["schemas"]["SitePage"];
                };
            };
            /** @description A problem */
            default: {
                headers: {
                    [name: string]: unknown;
                };
                content: {
                    "application/problem+json": components["schemas"]["Problem"];
                };
            };
        };
    };
}
