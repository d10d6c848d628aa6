<script>
import { onMount } from "svelte";
import { runInPage } from "../../jobs.js";

onMount(runInPage);
</script>

<p>A page</p>
