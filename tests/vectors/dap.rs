use serde_json::Value;
use veilkit::codec::Writer;
use veilkit::dap::messages::{Header, HpkeCiphertext, Id, Layout, Report, UploadErrors};

use crate::support::{array, bytes, items, load};

#[test]
#[ignore = "needs the outside vectors"]
fn messages_equal_those_of_janus() {
    let drafts = [
        ("01", Layout::Dap01),
        ("07", Layout::Dap07),
        ("09", Layout::Dap07),
        ("18", Layout::Dap18),
    ];
    let mut checked = 0;
    for (draft, layout) in drafts {
        for case in items(&load(&format!("dap/dap-{draft}/messages_peer.json"))) {
            let (fields, encoded) = (&case["fields"], bytes(&case["hex"]));
            match case["type"].as_str().unwrap() {
                kind @ ("Report" | "InputShareAad") => check_report(kind, layout, fields, &encoded),
                "UploadErrors" => check_upload_errors(fields, &encoded),
                // Task configurations are checked through the package.
                _ => continue,
            }
            checked += 1;
        }
    }
    assert_eq!(checked, 10);
}

fn check_report(kind: &str, layout: Layout, fields: &Value, encoded: &[u8]) {
    let either = |name, other| fields.get(name).or(fields.get(other));
    let mut extensions = Vec::new();
    for extension in
        either("public_extensions", "extensions").iter().flat_map(|e| e.as_array().unwrap())
    {
        extensions.put(&extension["type"].as_u64().unwrap().to_be_bytes()[6..]);
        extensions.put_opaque::<2>("data", &bytes(&extension["data"])).unwrap();
    }
    let header = Header {
        task_id: Id(fields.get("task_id").map_or([0; 32], array)),
        id: Id(array(either("report_id", "rand").unwrap())),
        time: fields["time"].as_u64().unwrap(),
        public_extensions: &extensions,
        public_share: &fields.get("public_share").map(bytes).unwrap_or_default(),
    };
    if kind == "InputShareAad" {
        return assert_eq!(header.aad(layout, &[]).unwrap(), encoded);
    }

    let shares = [(0, "leader"), (1, "helper")].map(|(index, role)| {
        let share = fields.get(role).unwrap_or(&fields["encrypted_input_shares"][index]);
        (share["config_id"].as_u64().unwrap(), bytes(&share["enc"]), bytes(&share["payload"]))
    });
    let shares = shares.each_ref().map(|(id, enc, payload)| HpkeCiphertext {
        config_id: (*id).try_into().unwrap(),
        enc,
        payload,
    });
    let report = Report { header, shares };
    assert_eq!(report.encode(layout).unwrap(), encoded);
    assert_eq!(Report::decode(layout, Id([0; 32]), encoded).unwrap(), report);
}

fn check_upload_errors(fields: &Value, encoded: &[u8]) {
    let status = |one: &Value| {
        (Id(array(&one["report_id"])), one["error"].as_u64().unwrap().try_into().unwrap())
    };
    assert_eq!(
        UploadErrors::decode(encoded).unwrap().0,
        items(fields).iter().map(status).collect::<Vec<_>>()
    );
}
