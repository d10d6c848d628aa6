use veilkit::dap::messages::{Id, Report, ReportMetadata, Time};

use crate::{array, bytes, items, load};

#[test]
#[ignore = "needs the outside vectors"]
fn dap_09_messages_equal_those_of_janus() {
    for case in items(&load("dap/dap-09/messages_peer.json")) {
        let (fields, encoded) = (&case["fields"], bytes(&case["hex"]));
        let time = Time(fields["time"].as_u64().unwrap());
        let metadata = ReportMetadata { id: Id(array(&fields["report_id"])), time };
        let public_share = bytes(&fields["public_share"]);

        if case["type"] == "InputShareAad" {
            let task_id = Id(array(&fields["task_id"]));
            assert_eq!(metadata.input_share_aad(&task_id, &public_share).unwrap(), encoded);
            continue;
        }
        let report = Report::decode(&encoded).unwrap();
        assert_eq!((report.metadata, report.public_share), (metadata, &public_share[..]));
        for (share, expected) in
            [(report.leader, &fields["leader"]), (report.helper, &fields["helper"])]
        {
            assert_eq!(expected["config_id"], share.config_id);
            assert_eq!(share.enc, bytes(&expected["enc"]));
            assert_eq!(share.payload, bytes(&expected["payload"]));
        }
        assert_eq!(report.encode().unwrap(), encoded);
    }
}
