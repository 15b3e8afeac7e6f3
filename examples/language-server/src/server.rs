//! What the server does with each request and notification.

use std::collections::HashMap;

use lsp_types::*;

use crate::document::Document;
use crate::token::LEGEND;
use crate::{Outcome, semantic};

pub fn capabilities() -> ServerCapabilities {
    let semantic_tokens = SemanticTokensOptions {
        legend: SemanticTokensLegend {
            token_types: LEGEND.to_vec(),
            token_modifiers: Vec::new(),
        },
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
        ..SemanticTokensOptions::default()
    };
    ServerCapabilities {
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        semantic_tokens_provider: Some(semantic_tokens.into()),
        ..ServerCapabilities::default()
    }
}

#[derive(Default)]
pub struct Server {
    documents: HashMap<Url, Document>,
    /// The last full answer for each document, from which a delta is made.
    answers: HashMap<Url, SemanticTokens>,
    answer_count: u64,
}

impl Server {
    pub fn open(&mut self, params: DidOpenTextDocumentParams) -> PublishDiagnosticsParams {
        let file = params.text_document;
        let document = Document::new(&file.text);
        let diagnostics = document.diagnostics();
        self.documents.insert(file.uri.clone(), document);
        PublishDiagnosticsParams::new(file.uri, diagnostics, Some(file.version))
    }

    pub fn change(
        &mut self,
        params: DidChangeTextDocumentParams,
    ) -> Outcome<PublishDiagnosticsParams> {
        let file = params.text_document;
        let document = self.document(&file.uri)?;
        for event in &params.content_changes {
            document.apply(event)?;
        }
        let diagnostics = document.diagnostics();
        Ok(PublishDiagnosticsParams::new(
            file.uri,
            diagnostics,
            Some(file.version),
        ))
    }

    pub fn close(&mut self, params: DidCloseTextDocumentParams) -> PublishDiagnosticsParams {
        let uri = params.text_document.uri;
        self.documents.remove(&uri);
        self.answers.remove(&uri);
        PublishDiagnosticsParams::new(uri, Vec::new(), None)
    }

    pub fn all_tokens(&mut self, uri: Url) -> Outcome<SemanticTokens> {
        let document = self.document(&uri)?;
        let data = semantic::encode(document, document.tokens.iter());
        self.answer_count += 1;
        let answer = SemanticTokens {
            result_id: Some(self.answer_count.to_string()),
            data,
        };
        self.answers.insert(uri, answer.clone());
        Ok(answer)
    }

    /// A client that names another answer than the last gets all the tokens.
    pub fn changed_tokens(
        &mut self,
        params: SemanticTokensDeltaParams,
    ) -> Outcome<SemanticTokensFullDeltaResult> {
        let uri = params.text_document.uri;
        let old = self.answers.remove(&uri);
        let new = self.all_tokens(uri)?;
        match old {
            Some(old) if old.result_id == Some(params.previous_result_id) => {
                let delta = SemanticTokensDelta {
                    edits: semantic::delta(&old.data, &new.data),
                    result_id: new.result_id,
                };
                Ok(delta.into())
            }
            _ => Ok(new.into()),
        }
    }

    pub fn tokens_in_range(
        &mut self,
        params: SemanticTokensRangeParams,
    ) -> Outcome<SemanticTokens> {
        let document = self.document(&params.text_document.uri)?;
        let tokens = document.tokens.in_span(document.span(params.range));
        Ok(SemanticTokens {
            result_id: None,
            data: semantic::encode(document, tokens),
        })
    }

    fn document(&mut self, uri: &Url) -> Outcome<&mut Document> {
        let document = self.documents.get_mut(uri);
        document.ok_or_else(|| format!("{uri} is not open").into())
    }
}
